import type { ReactNode } from "react";
import type { Outputs } from "../api";
import { Badge } from "../ui/states";
import { inWords } from "../ui/words";

export type Key = Outputs["keys"]["byId"];

const TONES = { active: "good", disabled: "warn", expired: "neutral", revoked: "neutral" } as const;

export function KeyBadges({
  apiKey: { status, kind, expires_soon, unused, user_id },
}: {
  apiKey: Key;
}): ReactNode {
  return (
    <>
      <Badge tone={TONES[status]}>{inWords(status)}</Badge>
      {kind !== "secret" && <Badge tone="accent">{inWords(kind)}</Badge>}
      {user_id && <Badge>Personal</Badge>}
      {expires_soon && <Badge tone="warn">Expires soon</Badge>}
      {unused && <Badge tone="warn">Unused for 30 days</Badge>}
    </>
  );
}
