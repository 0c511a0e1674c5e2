import { z } from "zod";
import { keyOf } from "@/fga/tuple";
import { isoOf, time } from "@/server/core/schemas";
import { idOf, withRelations } from "../access/decide";
import { sameTuple } from "../access/grants";
import { namesOf } from "../access/names";
import type { Caller } from "../caller/caller";
import type { Identity } from "../identity";
import { requireMember, rolesIn } from "../people/members";
import { endOf } from "../relations/end-date";
import { RELATIONS } from "../relations/relations";
import { type Owned, relation, shared } from "./sharing";

export const holder = z.object({ user_id: z.string(), name: z.string(), relation });

/** Who can use this? Each person with their strongest relation. */
export async function holdersOf(
  hub: Identity,
  caller: Caller,
  { type, object }: Owned,
): Promise<z.infer<typeof holder>[]> {
  const people = await rolesIn(hub.relations, caller.organizationId);
  const where = { organizationId: caller.organizationId, blocked: true };
  for (const { userId } of await hub.db.memberTerms.findMany({ where })) people.delete(userId);
  const strongest = new Map<string, z.infer<typeof relation>>();
  for (const relation of RELATIONS[type]) {
    for (const user of await hub.relations.listUsers({ object, relation, type: "user" })) {
      if (people.has(idOf(user)) && !strongest.has(user)) strongest.set(user, relation);
    }
  }
  const nameOf = await namesOf(hub.db, [...strongest.keys()]);
  return [...strongest].map(([user, relation]) => ({ user_id: idOf(user), name: nameOf(user), relation }));
}

export const holding = shared.extend({ name: z.string(), relation });

/** What can this person use? Only these objects are asked about. */
export async function holdingsOf(
  hub: Identity,
  caller: Caller,
  userId: string,
  among: Record<"printer" | "template", { id: string; name: string }[]>,
): Promise<z.infer<typeof holding>[]> {
  await requireMember(hub, caller, userId);
  const person = { id: userId, userId, organizationId: caller.organizationId };
  const holdings: z.infer<typeof holding>[] = [];
  for (const type of ["printer", "template"] as const) {
    const held = await withRelations(hub, person, type, among[type]);
    holdings.push(...held.map(({ id, name, relation }) => ({ type, id, name, relation })));
  }
  return holdings;
}

export const reason = z.object({
  relation: relation.nullable().describe("The strongest that the person has. Null for none."),
  chain: z.array(
    z.object({
      user: z.string(),
      user_name: z.string(),
      relation: z.string(),
      object: z.string(),
      object_name: z.string(),
      mapped: z.boolean(),
      expires_at: time.nullable(),
    }),
  ),
});

/** Why? The grants that lead from the person to the printer or template. */
export async function reasonFor(
  hub: Identity,
  caller: Caller,
  { type, object }: Owned,
  user_id: string,
): Promise<z.infer<typeof reason>> {
  await requireMember(hub, caller, user_id);
  const user = `user:${user_id}`;
  for (const relation of RELATIONS[type]) {
    const tuples = await hub.relations.explain({ user, relation, object });
    if (!tuples) continue;
    const mapped = await hub.db.mappedGrant.findMany({ where: { user } });
    const nameOf = await namesOf(
      hub.db,
      tuples.flatMap((tuple) => [tuple.user, tuple.object]),
    );
    const chain = tuples.map((tuple) => ({
      ...keyOf(tuple),
      expires_at: isoOf(endOf(tuple)),
      user_name: nameOf(tuple.user),
      object_name: nameOf(tuple.object),
      mapped: mapped.some((row) => sameTuple(row, tuple)),
    }));
    return { relation, chain };
  }
  return { relation: null, chain: [] };
}
