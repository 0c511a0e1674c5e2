import { setImmediate } from "node:timers/promises";
import { tooComplex } from "./fga-error";
import { type Gate, Graph } from "./graph";
import type { World } from "./world";
import { append } from "./lists";
import { solve, type Verdicts } from "./solve";
import { kindOf } from "./tuple";

export interface UsersQuestion {
  object: string;
  relation: string;
  /** With a relation it asks for usersets, such as `group:x#member`. */
  filter: { type: string; relation?: string };
}

/** The gates that have a part in granting `root`. */
function reasonsFor(root: Gate, verdicts: Verdicts): Set<Gate> {
  const reasons = new Set([root]);
  for (const gate of reasons) {
    for (const { from, negated = false } of gate.inputs) {
      const agrees = verdicts.get(gate)?.holds !== negated;
      if (verdicts.get(from)?.holds === agrees) reasons.add(from);
    }
  }
  return reasons;
}

/**
 * Yields the users in batches. A wildcard is reported as it is, without those who are excluded from it. Beside it
 * stand only the users whose own tuples have a part in their access.
 */
export async function* listUsers(world: World, question: UsersQuestion): AsyncGenerator<string[]> {
  const { object, relation, filter } = question;
  world.model.requireObject(object, relation);
  if (filter.relation) world.model.relation(filter.type, filter.relation);
  else world.model.type(filter.type);

  const wildcard = `${filter.type}:*`;
  const graph = new Graph(world, { kinds: filter.relation ? [] : [filter.type, wildcard] }, 1);
  const root = graph.root(object, relation);
  while (await graph.grow());
  const { gates } = graph;
  if (gates.some((gate) => gate.tooDeep)) throw tooComplex();
  for (const { failure } of gates) if (failure) throw failure;

  const places = new Map<string, number[]>();
  gates.forEach(({ name, grants }, index) => {
    if (name && kindOf(name) === `${filter.type}#${filter.relation ?? ""}`) append(places, name, index);
    for (const { user } of grants) append(places, user, index);
  });
  if (gates.every((gate) => gate.needs === "any")) return yield [...places.keys()];

  // Users who are named in the same places get the same answer.
  const alike = new Map<string, string[]>();
  for (const [user, indexes] of places) append(alike, indexes.join(), user);
  const gatesOf = (user = ""): Set<Gate> => new Set(places.get(user)?.flatMap((index) => gates[index] ?? []));
  const everyones = gatesOf(wildcard);
  for (const users of alike.values()) {
    const own = gatesOf(users[0]);
    const verdicts = solve(gates, (gate) => own.has(gate) || everyones.has(gate));
    const reasons = verdicts.get(root)?.holds ? [...reasonsFor(root, verdicts)] : [];
    yield reasons.some((gate) => own.has(gate)) ? users : [];
    await setImmediate();
  }
}
