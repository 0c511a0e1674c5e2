import { z } from "zod";
import type { Caller } from "../caller/caller";
import { HubError } from "@/server/core/errors";
import { rolesIn } from "../people/members";
import type { Store } from "@/server/api/runtime";
import { listTemplates } from "@/server/printing/templates/read";
import { idOf, RELATIONS, withRelations } from "../access/decide";
import { sameTuple } from "../access/grants";
import { namesOf } from "../access/names";
import { printersFor } from "@/server/printing/printers/find";
import { ownedBy, relation, shared } from "./sharing";

export const holder = z.object({ user_id: z.string(), name: z.string(), relation });

/** Who can use this? Each person with their strongest relation. */
export async function holdersOf(
  hub: Store,
  caller: Caller,
  target: z.infer<typeof shared>,
): Promise<z.infer<typeof holder>[]> {
  const object = await ownedBy(hub, caller, target);
  const people = await rolesIn(hub.relations, caller.organizationId);
  const strongest = new Map<string, z.infer<typeof relation>>();
  for (const relation of RELATIONS[target.type]) {
    for (const user of await hub.relations.listUsers({ object, relation, type: "user" })) {
      if (people.has(idOf(user)) && !strongest.has(user)) strongest.set(user, relation);
    }
  }
  const nameOf = await namesOf(hub.db, [...strongest.keys()]);
  return [...strongest].map(([user, relation]) => ({ user_id: idOf(user), name: nameOf(user), relation }));
}

async function requireMember(hub: Store, { organizationId }: Caller, userId: string): Promise<void> {
  if (!(await rolesIn(hub.relations, organizationId)).has(userId)) {
    throw new HubError("not_found", "There is no such member.");
  }
}

export const holding = shared.extend({ name: z.string(), relation });

/** What can this person use? Only what the caller can see is listed. */
export async function holdingsOf(
  hub: Store,
  caller: Caller,
  userId: string,
): Promise<z.infer<typeof holding>[]> {
  await requireMember(hub, caller, userId);
  const person = { id: userId, userId, organizationId: caller.organizationId };
  const holdings: z.infer<typeof holding>[] = [];
  for (const type of ["printer", "template"] as const) {
    const rows: { id: string; name: string }[] =
      type === "printer"
        ? await printersFor(hub, caller, "view")
        : (await listTemplates(hub, caller)).filter(({ source }) => source === "user");
    const held = await withRelations(hub, person, type, rows);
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
    }),
  ),
});

/** Why? The grants that lead from the person to the printer or template. */
export async function reasonFor(
  hub: Store,
  caller: Caller,
  { user_id, ...target }: z.infer<typeof shared> & { user_id: string },
): Promise<z.infer<typeof reason>> {
  const object = await ownedBy(hub, caller, target);
  await requireMember(hub, caller, user_id);
  const user = `user:${user_id}`;
  for (const relation of RELATIONS[target.type]) {
    const tuples = await hub.relations.explain({ user, relation, object });
    if (!tuples) continue;
    const mapped = await hub.db.mappedGrant.findMany({ where: { user } });
    const nameOf = await namesOf(
      hub.db,
      tuples.flatMap((tuple) => [tuple.user, tuple.object]),
    );
    const chain = tuples.map((tuple) => ({
      ...tuple,
      user_name: nameOf(tuple.user),
      object_name: nameOf(tuple.object),
      mapped: mapped.some((row) => sameTuple(row, tuple)),
    }));
    return { relation, chain };
  }
  return { relation: null, chain: [] };
}
