import type { Caller } from "../caller/caller";
import type { Identity } from "../identity";
import { type ObjectType, type RelationOf, RELATIONS, type Tuple } from "../relations/relations";

type Asker = Pick<Caller, "id" | "userId" | "organizationId">;

/** `user:7` and `group:7#member` both give `7`. */
export function idOf(reference: string): string {
  return reference.replace(/^[^:]*:|#.*$/g, "");
}

/** A personal key asks as its owner. Any other caller without a person serves its organization. */
function asking({ id, userId, organizationId }: Asker): { user: string; contextual: Tuple[] } {
  if (userId) return { user: `user:${userId}`, contextual: [] };
  const user = `key:${id}`;
  return { user, contextual: [{ user, relation: "service", object: `organization:${organizationId}` }] };
}

async function measured<Answer extends boolean | string[]>(
  { metrics }: Identity,
  asked: Promise<Answer>,
): Promise<Answer> {
  const end = metrics.accessChecks.startTimer();
  const answer = await asked.catch((error: unknown) => {
    end({ result: "error" });
    throw error;
  });
  end({ result: answer === true ? "allowed" : answer === false ? "denied" : "listed" });
  return answer;
}

/** Ask only about what is known to be in the caller's organization. An error is thrown, and so denies. */
export async function holds<Type extends ObjectType>(
  hub: Identity,
  caller: Asker,
  relation: RelationOf<Type>,
  type: Type,
  id: string,
): Promise<boolean> {
  const { user, contextual } = asking(caller);
  const question = { user, relation, object: `${type}:${id}` };
  // This one is stored too. Giving it saves a service key's check its reads.
  if (!caller.userId && (type === "printer" || type === "template"))
    contextual.push(belonging(caller.organizationId, type, id));
  const allowed = await measured(hub, hub.relations.check(question, contextual));
  hub.log.debug({ ...question, allowed }, "Access check");
  return allowed;
}

/** The ids of those rows, all of the caller's organization, that the caller holds the relation on. */
export async function heldOn<Type extends ObjectType>(
  hub: Identity,
  caller: Asker,
  relation: RelationOf<Type>,
  type: Type,
  rows: readonly { id: string }[],
): Promise<Set<string>> {
  const [only] = rows;
  if (!only) return new Set();
  if (rows.length === 1) return new Set((await holds(hub, caller, relation, type, only.id)) ? [only.id] : []);
  const { user, contextual } = asking(caller);
  const found = new Set(
    (await measured(hub, hub.relations.listObjects({ user, relation, type }, contextual))).map(idOf),
  );
  const held = new Set(rows.map(({ id }) => id).filter((id) => found.has(id)));
  hub.log.debug({ user, relation, type, allowed: held.size, of: rows.length }, "Access list");
  return held;
}

/** The rows on which the caller holds any relation, each with the strongest. */
export async function withRelations<Type extends ObjectType, Row extends { id: string }>(
  hub: Identity,
  caller: Asker,
  type: Type,
  rows: readonly Row[],
): Promise<(Row & { relation: RelationOf<Type> })[]> {
  const strongest = new Map<string, RelationOf<Type>>();
  const relations: readonly RelationOf<Type>[] = RELATIONS[type];
  for (const relation of relations) {
    const open = rows.filter(({ id }) => !strongest.has(id));
    for (const id of await heldOn(hub, caller, relation, type, open)) strongest.set(id, relation);
  }
  return rows.flatMap((row) => {
    const relation = strongest.get(row.id);
    return relation ? [{ ...row, relation }] : [];
  });
}

export function belonging(organizationId: string, type: string, id: string): Tuple {
  return { user: `organization:${organizationId}`, relation: "organization", object: `${type}:${id}` };
}
