"use client";

import { ListChecks, Pencil, RotateCw } from "lucide-react";
import dynamic from "next/dynamic";
import { useParams } from "next/navigation";
import type { ReactNode } from "react";
import { api } from "../api";
import { JobList } from "../jobs/job-list";
import { useCan, useMe } from "../shell/me";
import { Button } from "../ui/button";
import { Confirm, useDialog } from "../ui/dialog";
import { Card, Facts, Page, Section } from "../ui/layout";
import { Menu } from "../ui/menu";
import { Empty, Loaded } from "../ui/states";
import { counted, fullTime } from "../ui/words";
import { type Key, KeyBadges } from "./key-badges";
import { KeyForm } from "./key-form";
import { valuesOf } from "./key-values";
import { useOwner } from "./owner";
import { RotateDialog } from "./rotate-dialog";

const DayChart = dynamic(() => import("../ui/day-chart"), { loading: () => <div className="h-40" /> });

export function KeyPage(): ReactNode {
  const { id } = useParams<{ id: string }>();
  const can = useCan();
  const query = api.keys.byId.useQuery({ id });
  return (
    <Loaded query={query}>
      {(key) => (
        <Page
          title={key.name}
          badge={<KeyBadges apiKey={key} />}
          description={key.notes}
          back={{ href: "/admin/api-keys", label: "API keys" }}
          actions={can("keys:write") && key.status !== "revoked" && <KeyActions apiKey={key} />}
        >
          <KeyFacts apiKey={key} />
          <Usage id={id} />
          {can("jobs:read") && <Jobs id={id} />}
        </Page>
      )}
    </Loaded>
  );
}

function KeyActions({ apiKey }: { apiKey: Key }): ReactNode {
  const { id, name, enabled, user_id } = apiKey;
  const mayRotate = [null, useMe().user_id].includes(user_id);
  const { dialog, open, close } = useDialog();
  const [update, revoke] = [api.keys.update.useMutation(), api.keys.revoke.useMutation()];
  const revoking = (
    <Confirm
      title={`Revoke ${name}?`}
      description="It stops working at once, and for good. Its jobs and its audit trail stay."
      action="Revoke key"
      run={() => revoke.mutateAsync({ id })}
      onClose={close}
    />
  );
  return (
    <>
      <Button icon={Pencil} onClick={() => open(<KeyForm apiKey={apiKey} onClose={close} />)}>
        Edit
      </Button>
      {mayRotate && (
        <Button icon={RotateCw} onClick={() => open(<RotateDialog id={id} onClose={close} />)}>
          Rotate
        </Button>
      )}
      <Menu
        label="More actions"
        look="plain"
        items={[
          { label: enabled ? "Disable" : "Enable", run: () => update.mutate({ id, enabled: !enabled }) },
          { label: "Revoke", danger: true, run: () => open(revoking) },
        ]}
      />
      {dialog}
    </>
  );
}

function KeyFacts({ apiKey: key }: { apiKey: Key }): ReactNode {
  const printers = api.printers.list.useQuery({ limit: 1000 }, { enabled: useCan()("printers:read") }).data;
  const permissions = api.keys.permissions.useQuery({ id: key.id }).data;
  const { request_limit, daily_label_quota, metadata } = key;
  const access = {
    Owner: useOwner(key),
    Key: <code>{key.key_prefix}…</code>,
    Access: key.scopes.join(", "),
    Permissions: <span className="text-muted">{permissions?.join(", ")}</span>,
    Printers:
      key.allowed_printer_ids
        .map((id) => printers?.find((printer) => printer.id === id)?.name ?? "One that is gone")
        .join(", ") || "All",
    Addresses: key.allowed_ips.join(", ") || "Any",
    Origins: key.allowed_origins.join(", "),
    "OpenFGA stores": key.allowed_store_ids.join(", "),
    Metadata: Object.keys(metadata).length > 0 && (
      <span className="whitespace-pre-line">{valuesOf(key, undefined).metadata}</span>
    ),
  };
  const use = {
    Prints: `${key.rate_limit_per_minute} a minute${daily_label_quota ? `, ${counted(daily_label_quota, "label")} a day` : ""}`,
    Requests: request_limit
      ? `${request_limit.count} in ${counted(request_limit.window_seconds, "second")}`
      : "No limit",
    Created: fullTime(key.created_at),
    "Made by": key.made_by?.name,
    Expires: key.expires_at ? fullTime(key.expires_at) : "Never",
    Revoked: key.revoked_at && fullTime(key.revoked_at),
    "Last used": key.last_used_at ? `${fullTime(key.last_used_at)} from ${key.last_used_ip}` : "Never",
    "Last client": key.last_user_agent,
  };
  return (
    <div className="grid gap-4 lg:grid-cols-2">
      {[access, use].map((facts, index) => (
        <Card key={index}>
          <Facts facts={facts} />
        </Card>
      ))}
    </div>
  );
}

function Usage({ id }: { id: string }): ReactNode {
  const usage = api.keys.usage.useQuery({ id });
  return (
    <Section title="The last 30 days">
      <Loaded query={usage}>
        {(days) => (
          <div className="grid gap-4 lg:grid-cols-2">
            {(["request", "label"] as const).map((noun) => (
              <Card key={noun}>
                <p className="mb-2 font-medium">
                  {counted(
                    days.reduce((sum, day) => sum + day[`${noun}s`], 0),
                    noun,
                  )}
                </p>
                <DayChart
                  name={`${noun}s`}
                  days={days.map((row) => ({ day: row.day, count: row[`${noun}s`] }))}
                />
              </Card>
            ))}
          </div>
        )}
      </Loaded>
    </Section>
  );
}

function Jobs({ id }: { id: string }): ReactNode {
  return (
    <Section title="Its last 100 jobs">
      <JobList
        query={api.jobs.list.useQuery({ api_key_id: id, limit: 100 })}
        empty={<Empty icon={ListChecks} title="It has printed nothing yet" />}
      />
    </Section>
  );
}
