import type { World } from "./world";
import type { Model } from "./model";
import { kindOf, type Tuple, typeOf } from "./tuple";

/** From this many tuples on, it is cheaper to start from the user's own groups. */
export const MANY_TUPLES = 50;

/**
 * The tuples of these kinds on the objects. Where there are many, the usersets that cannot hold one of the users
 * are left out, so that a check does not slow with the number of groups on an object.
 */
export async function narrowRead(
  world: World,
  users: string[],
  query: { objects: string[]; relations: string[]; kinds: string[] },
): Promise<Tuple[]> {
  const { model, reader } = world;
  const flat = query.kinds.filter((kind) => isFlat(model, kind));
  if (flat.length === 0) return reader.onObjects(query);
  const first = await reader.onObjects({ ...query, enough: MANY_TUPLES });
  if (first.length < MANY_TUPLES) return first;

  const { objects, relations } = query;
  const kinds = query.kinds.filter((kind) => !flat.includes(kind));
  const joined = users.filter((user) => flat.includes(kindOf(user)));
  for (const kind of flat) for (const userset of await usersetsOf(world, users, kind)) joined.push(userset);
  return [
    ...(await reader.onObjects({ objects, relations, kinds })),
    ...(await reader.onObjects({ objects, relations, users: joined })),
  ];
}

/** Whether it is a kind of userset whose members are all named outright. */
function isFlat(model: Model, kind: string): boolean {
  const [type = "", name] = kind.split("#");
  if (!name) return false;
  const { rewrite, kinds } = model.relation(type, name);
  return "this" in rewrite && kinds.every((member) => !member.includes("#"));
}

async function usersetsOf(
  { reader, contextual }: World,
  users: string[],
  kind: string,
): Promise<Set<string>> {
  const [type = "", relation = ""] = kind.split("#");
  const stored = await reader.ofUsers({ users, relations: [relation], type });
  const given = contextual.filter(
    (tuple) => users.includes(tuple.user) && tuple.relation === relation && typeOf(tuple.object) === type,
  );
  return new Set([...stored, ...given].map(({ object }) => `${object}#${relation}`));
}
