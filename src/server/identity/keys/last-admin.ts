import type { Change } from "@/server/core/database/change";
import type { ApiKey } from "@/server/core/database/generated/client";
import type { Tables } from "@/server/core/database/open";
import { HubError } from "@/server/core/errors";
import { isFullAdmin } from "../caller/reach";
import type { Identity } from "../identity";
import { permissionsOf, statusOf } from "./admit";

/** As far as the key itself goes. A personal key needs its owner's rights too. */
export async function canInvite(db: Tables, key: ApiKey): Promise<boolean> {
  return statusOf(key) === "active" && isFullAdmin({ key, permissions: await permissionsOf(db, key) });
}

interface Which {
  /** The id of a person or a key that does not count. */
  besides?: string;
  /** False lets a key count that works only from some addresses. A hub may be down to one such. */
  anywhere?: boolean;
}

async function hasAdmin(
  hub: Identity,
  tx: Change,
  organizationId: string,
  { besides, anywhere = true }: Which,
): Promise<boolean> {
  for (const key of await tx.db.apiKey.findMany({
    where: { organizationId, revokedAt: null, ownerId: null },
  })) {
    if (key.id !== besides && (await canInvite(tx.db, anywhere ? key : { ...key, allowedIps: [] })))
      return true;
  }
  const people = await hub.relations
    .within(tx)
    .read({ object: `organization:${organizationId}`, relation: "admin" });
  const blocked = await tx.db.memberTerms.findMany({ where: { organizationId, blocked: true } });
  const out = [besides, ...blocked.map(({ userId }) => userId)];
  return people.some(({ user }) => !out.some((id) => user === `user:${id}`));
}

export async function requireAnAdmin(
  hub: Identity,
  tx: Change,
  organizationId: string,
  which: Which,
): Promise<void> {
  if (await hasAdmin(hub, tx, organizationId, which)) return;
  throw new HubError(
    "last_admin",
    "That would leave nobody with full admin rights. Make another admin first.",
  );
}

/** Does the work inside a transaction, which fails if the work took the last admin credential away. */
export async function keepingAnAdmin<Result>(
  hub: Identity,
  tx: Change,
  organizationId: string,
  work: () => Promise<Result>,
): Promise<Result> {
  const anywhere = await hasAdmin(hub, tx, organizationId, {});
  const had = anywhere || (await hasAdmin(hub, tx, organizationId, { anywhere }));
  const result = await work();
  if (had) await requireAnAdmin(hub, tx, organizationId, { anywhere });
  return result;
}
