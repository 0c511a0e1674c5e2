"use client";

import { KeyRound, Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { api } from "../api";
import { useCan } from "../shell/me";
import { Button } from "../ui/button";
import { useDialog } from "../ui/dialog";
import { Check } from "../ui/fields";
import { Figure, Page, Row, Rows } from "../ui/layout";
import { Link } from "../ui/link";
import { Empty, Loaded } from "../ui/states";
import { When } from "../ui/words";
import { type Key, KeyBadges } from "./key-badges";
import { KeyForm } from "./key-form";
import { useOwner } from "./owner";

function Statistics(): ReactNode {
  const { data } = api.keys.statistics.useQuery();
  const [top] = data?.most_used ?? [];
  return (
    <dl className="grid grid-cols-2 gap-3 lg:grid-cols-6 [&>:last-child]:col-span-2">
      <Figure label="Active">{data?.active ?? "–"}</Figure>
      <Figure label="Used in 24 hours">{data?.used_24h ?? "–"}</Figure>
      <Figure label="Expiring">{data?.expiring ?? "–"}</Figure>
      <Figure label="Revoked">{data?.revoked ?? "–"}</Figure>
      <Figure label="Most used">
        {top ? <Link href={`/admin/api-keys/${top.id}`}>{top.name}</Link> : "–"}
      </Figure>
    </dl>
  );
}

function KeyRow({ apiKey }: { apiKey: Key }): ReactNode {
  const { id, name, key_prefix, scopes, last_used_at } = apiKey;
  const owner = useOwner(apiKey);
  const used = last_used_at ? (
    <>
      used <When iso={last_used_at} />
    </>
  ) : (
    "never used"
  );
  return (
    <Row
      href={`/admin/api-keys/${id}`}
      title={name}
      badges={<KeyBadges apiKey={apiKey} />}
      details={[owner, <code key="prefix">{key_prefix}…</code>, scopes.join(", "), used]}
    />
  );
}

export function KeysPage(): ReactNode {
  const can = useCan();
  const [all, setAll] = useState(true);
  const keys = api.keys.list.useQuery({ limit: 1000 });
  const defaults = api.settings.read.useQuery(undefined, { enabled: can("settings:read") }).data
    ?.key_defaults;
  const { dialog, open, close } = useDialog();
  const isOver = ({ status }: Key): boolean => status === "revoked" || status === "expired";
  const create = can("keys:write") && (
    <Button look="primary" icon={Plus} onClick={() => open(<KeyForm defaults={defaults} onClose={close} />)}>
      Create a key
    </Button>
  );
  return (
    <Page
      title="API keys"
      description="Give each app or script its own, with no more access than it needs."
      actions={create}
    >
      <Statistics />
      <Loaded query={keys} empty={<Empty icon={KeyRound} title="No keys yet" />}>
        {(list) => (
          <>
            <Rows>
              {[...list.filter((key) => !isOver(key)), ...(all ? list.filter(isOver) : [])].map((key) => (
                <KeyRow key={key.id} apiKey={key} />
              ))}
            </Rows>
            {list.some(isOver) && (
              <Check label="Show revoked and expired keys" checked={all} onChange={setAll} />
            )}
          </>
        )}
      </Loaded>
      {dialog}
    </Page>
  );
}
