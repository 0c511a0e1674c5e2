import { keyOf, sameCondition } from "@/fga/tuple";
import type { Actor } from "@/server/core/audit/actor";
import { audit } from "@/server/core/audit/record";
import type { Change } from "@/server/core/database/change";
import type { Identity } from "../identity";
import { endOf, hasEnded } from "../relations/end-date";
import type { Tuple } from "../relations/relations";
import { belonging, idOf } from "./decide";
import { namesOf } from "./names";
import { sharedObjects } from "./objects";
import { toolsOf } from "./tools";

export const sameTuple = (a: Tuple, b: Tuple): boolean =>
  a.user === b.user && a.relation === b.relation && a.object === b.object;

/**
 * Every grant is made and taken away here, with its audit row. `mapped` marks what a sign-in mapping gives, which
 * it may also take away. Granting the same by hand makes it the admin's, until its end date if it has one.
 */
export async function changeGrants(
  hub: Identity,
  tx: Change,
  actor: Actor,
  { writes = [], deletes = [], mapped = false }: { writes?: Tuple[]; deletes?: Tuple[]; mapped?: boolean },
): Promise<void> {
  const relations = hub.relations.within(tx);
  const made: Tuple[] = [];
  for (const tuple of writes) {
    const [held] = await relations.read(keyOf(tuple));
    if (!held || (mapped ? hasEnded(held) : !sameCondition(held, tuple))) made.push(tuple);
  }
  const touched = [...made, ...deletes];
  const nameOf = await namesOf(
    tx.db,
    touched.flatMap(({ user, object }) => [user, object]),
  );
  for (const { user, relation, object } of mapped ? touched : [...writes, ...deletes]) {
    await tx.db.mappedGrant.deleteMany({ where: { user, relation, object } });
  }
  // Which organization a thing is in grants nothing by itself.
  for (const tuple of touched.filter(({ relation }) => relation !== "organization")) {
    const { user, relation, object } = tuple;
    const isNew = made.includes(tuple);
    if (isNew && mapped) {
      await tx.db.mappedGrant.create({
        data: { user, relation, object, organizationId: actor.organizationId },
      });
    }
    const target = { id: idOf(object), name: nameOf(object) };
    const detail = { name: nameOf(user), user, relation, object, expires_at: endOf(tuple) ?? undefined };
    await audit(tx, actor, isNew ? "grant.created" : "grant.deleted", target, detail);
  }
  // Last, because an external server cannot roll back.
  if (touched.length > 0) await relations.write({ writes: made, deletes });
}

/** Leaves the user with this one relation on the object, or with none. */
export async function setGrant(
  hub: Identity,
  tx: Change,
  actor: Actor,
  { user, relation, object, condition }: Omit<Tuple, "relation"> & { relation: string | null },
): Promise<void> {
  const held = await hub.relations.within(tx).read({ user, object });
  await changeGrants(hub, tx, actor, {
    writes: relation ? [{ user, relation, object, condition }] : [],
    deletes: held.filter((tuple) => tuple.relation !== relation),
  });
}

/** A new printer or template can be seen by its whole organization. Using or changing it takes a grant. */
export function adopt(
  hub: Identity,
  tx: Change,
  actor: Actor,
  type: "printer" | "template",
  id: string,
  ownerId?: string | null,
): Promise<void> {
  const [object, { organizationId }] = [`${type}:${id}`, actor];
  return changeGrants(hub, tx, actor, {
    writes: [
      belonging(organizationId, type, id),
      { user: `organization:${organizationId}#viewer`, relation: "viewer", object },
      ...(ownerId ? [{ user: `user:${ownerId}`, relation: "owner", object }] : []),
    ],
  });
}

/** All that a user or a group has been granted inside one organization. */
export async function grantsTo(
  hub: Identity,
  tx: Change,
  organizationId: string,
  user: string,
): Promise<Tuple[]> {
  const query = { where: { organizationId }, select: { id: true } };
  const inside = {
    organization: [{ id: organizationId }],
    group: await tx.db.group.findMany(query),
    printer: await sharedObjects(tx.db, "printer", query.where),
    template: await sharedObjects(tx.db, "template", query.where),
    tool: toolsOf(organizationId),
  };
  const grants: Tuple[] = [];
  for (const [type, rows] of Object.entries(inside)) {
    const held = await hub.relations.within(tx).read({ user, object: `${type}:` });
    grants.push(...held.filter(({ object }) => rows.some(({ id }) => id === idOf(object))));
  }
  return grants;
}
