import type { Tuple } from "@/fga/tuple";
import { type Actor, actorIn } from "@/server/core/audit/actor";
import { audit } from "@/server/core/audit/record";
import type { Change } from "@/server/core/database/change";
import type { Tables } from "@/server/core/database/open";
import { idOf } from "./decide";
import { namesOf } from "./names";
import { sharedObjects } from "./objects";

async function organizationOf(db: Tables, reference: string): Promise<string | undefined> {
  const [type, id] = [reference.replace(/:.*/s, ""), idOf(reference)];
  if (type === "printer" || type === "template")
    return (await sharedObjects(db, type, { id: { in: [id] } }))[0]?.organizationId;
  if (type === "group") return (await db.group.findUnique({ where: { id } }))?.organizationId;
  if (type !== "organization" && type !== "tool") return undefined;
  return (await db.organization.findUnique({ where: { id: id.replace(/\/.*/s, "") } }))?.id;
}

/** A tuple that is written straight into the hub's store shows in the writer's log, and in that of each organization it touches. */
export async function auditDirectWrite(
  tx: Change,
  actor: Actor,
  action: "grant.created" | "grant.deleted",
  tuple: Tuple,
): Promise<void> {
  const { user, object } = tuple;
  const nameOf = await namesOf(tx.db, [object]);
  const owner = await organizationOf(tx.db, object);
  for (const id of new Set([actor.organizationId, owner, await organizationOf(tx.db, user)])) {
    if (id)
      await audit(
        tx,
        actorIn(id, actor),
        action,
        { id: object, name: id === owner ? nameOf(object) : null },
        tuple,
      );
  }
}
