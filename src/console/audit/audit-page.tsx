"use client";

import { keepPreviousData } from "@tanstack/react-query";
import { Download, ScrollText } from "lucide-react";
import type { ReactNode } from "react";
import { api, type Outputs } from "../api";
import { useCan } from "../shell/me";
import { buttonClass } from "../ui/button";
import { timesOf } from "../ui/days";
import { Input, Select, useForm } from "../ui/fields";
import { Page, Row, Rows } from "../ui/layout";
import { usePages } from "../ui/pages";
import { Empty, Loaded } from "../ui/states";
import { fullTime, inWords } from "../ui/words";

const SUBJECTS = {
  api_key: "API keys",
  grant: "Grants",
  member: "Members",
  group: "Groups",
  invitation: "Invitations",
  printer: "Printers",
  job: "Jobs",
  template: "Templates",
  role: "Roles",
  permission: "Permissions",
  webhook: "Webhooks",
  integration: "Inventory apps",
  settings: "Settings",
  backup: "Backups",
  session: "Sign-ins",
  token: "Tokens",
  request: "Refusals",
};

/** The detail of an event as a line of text. */
function describe(value: unknown): string {
  if (Array.isArray(value)) return value.map(describe).join(", ") || "none";
  if (typeof value !== "object" || value === null) return String(value ?? "none");
  if ("from" in value && "to" in value) return `${describe(value.from)} → ${describe(value.to)}`;
  return Object.entries(value)
    .map(([name, inner]) => `${name.replaceAll("_", " ")}: ${describe(inner)}`)
    .join("; ");
}

/** A grant's detail also holds its tuple, which is for programs. */
function summary({ action, detail }: Outputs["audit"]["list"][number]): string {
  const end = typeof detail.expires_at === "string" ? ` until ${fullTime(detail.expires_at)}` : "";
  return action.startsWith("grant.") && detail.name
    ? `${describe(detail.name)} as ${describe(detail.relation)}${end}`
    : describe(detail);
}

export function AuditPage(): ReactNode {
  const { values, bind } = useForm({ action: "", key: "", since: "", until: "" });
  const filter = {
    action: values.action || undefined,
    api_key_id: values.key || undefined,
    ...timesOf(values.since, values.until),
  };
  const { page, pager } = usePages(filter);
  const events = api.audit.list.useQuery({ ...filter, ...page }, { placeholderData: keepPreviousData });
  const can = useCan();
  const keys = api.keys.list.useQuery({ limit: 1000 }, { enabled: can("keys:read") });
  const query = new URLSearchParams(
    Object.entries(filter).flatMap(([name, value]) => (value ? [[name, value]] : [])),
  );
  const download = can("audit:read") && (
    <a href={`/api/admin/audit/export?${query}`} download className={buttonClass()}>
      <Download className="size-4" />
      Export CSV
    </a>
  );
  return (
    <Page
      title="Audit log"
      description="Every admin change and refusal. Nobody can edit it."
      actions={download}
    >
      <div className="grid grid-cols-2 gap-3 lg:grid-cols-4">
        <Select label="About" {...bind("action")}>
          <option value="">Everything</option>
          {Object.entries(SUBJECTS).map(([value, name]) => (
            <option key={value} value={value}>
              {name}
            </option>
          ))}
        </Select>
        <Select label="Done with" {...bind("key")}>
          <option value="">Any key</option>
          {keys.data?.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </Select>
        <Input label="From" type="date" {...bind("since")} />
        <Input label="To" type="date" {...bind("until")} />
      </div>
      <Loaded query={events} empty={<Empty icon={ScrollText} title="Nothing matches" />}>
        {(list) => (
          <Rows>
            {list.map((event) => (
              <Row
                key={event.id}
                title={[inWords(event.action), event.target_name].filter(Boolean).join(": ")}
                details={[event.actor, event.source_ip, fullTime(event.created_at)]}
              >
                <p className="text-[13px] wrap-anywhere text-muted empty:hidden">{summary(event)}</p>
              </Row>
            ))}
          </Rows>
        )}
      </Loaded>
      {pager(events.data)}
    </Page>
  );
}
