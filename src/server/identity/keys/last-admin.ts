import type { Change } from "@/server/core/database/change";
import { HubError } from "@/server/core/errors";
import { strings } from "@/server/core/schemas";
import { PERMISSIONS } from "../caller/permissions";
import type { Identity } from "../identity";
import { permissionsOf, statusOf } from "./admit";

/** `besides` is the id of a person or a key that does not count. */
async function hasAdmin(
  hub: Identity,
  tx: Change,
  organizationId: string,
  besides?: string,
): Promise<boolean> {
  const where = { organizationId, kind: "secret", revokedAt: null, ownerId: null } as const;
  for (const key of await tx.db.apiKey.findMany({ where })) {
    if (key.id === besides) continue;
    const usable = statusOf(key) === "active" && strings.parse(key.allowedPrinterIds).length === 0;
    if (usable && (await permissionsOf(tx.db, key)).size === PERMISSIONS.length) return true;
  }
  const people = await hub.relations
    .within(tx)
    .read({ object: `organization:${organizationId}`, relation: "admin" });
  return people.some(({ user }) => user !== `user:${besides}`);
}

export async function requireAnAdmin(
  hub: Identity,
  tx: Change,
  organizationId: string,
  besides?: string,
): Promise<void> {
  if (await hasAdmin(hub, tx, organizationId, besides)) return;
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
  const had = await hasAdmin(hub, tx, organizationId);
  const result = await work();
  if (had) await requireAnAdmin(hub, tx, organizationId);
  return result;
}
