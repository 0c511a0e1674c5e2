import { DEPTH_LIMIT } from "./fga-error";
import { type Gate, Graph } from "./graph";
import type { World } from "./world";
import { cutOff, solve, type Verdicts } from "./solve";
import { namesFor, type Tuple } from "./tuple";

/** Reads until every root is settled, and no further. */
async function settle(graph: Graph, roots: Gate[], user: string): Promise<Verdicts> {
  for (;;) {
    const verdicts = solve(graph.gates, (gate) => gate.grants.length > 0 || gate.name === user);
    if (roots.every((root) => verdicts.has(root)) || !(await graph.grow())) return verdicts;
  }
}

/**
 * The chain of tuples that grants it, from the user to the object, or null if nothing does. Of an intersection,
 * the chain shows the first branch.
 */
export async function explain(world: World, { user, relation, object }: Tuple): Promise<Tuple[] | null> {
  world.model.requireObject(object, relation, "validation_error");
  world.model.requireUser(user);
  const graph = new Graph(world, { users: namesFor(user) });
  const root = graph.root(object, relation);
  const verdicts = await settle(graph, [root], user);
  const error = !verdicts.has(root) && cutOff(graph.gates, verdicts).get(root);
  if (error) throw error;
  if (!verdicts.get(root)?.holds) return null;

  const chain: Tuple[] = [];
  for (let gate = root; ;) {
    const wire = gate.needs === "all" ? gate.inputs[0] : verdicts.get(gate)?.by;
    if (!wire) return [...gate.grants.slice(0, 1), ...chain];
    if (wire.tuple) chain.unshift(wire.tuple);
    gate = wire.from;
  }
}

export async function check(world: World, question: Tuple): Promise<boolean> {
  return (await explain(world, question)) !== null;
}

/** Those of the objects that pass Check. They share their reads. */
export async function checkMany(
  world: World,
  { user, relation, objects }: { user: string; relation: string; objects: string[] },
): Promise<string[]> {
  const graph = new Graph(world, { users: namesFor(user) });
  const roots = new Map(objects.map((object) => [object, graph.root(object, relation)]));
  const verdicts = await settle(graph, [...roots.values()], user);
  const cut = cutOff(graph.gates, verdicts);
  const allowed: string[] = [];
  for (const [object, root] of roots) {
    const verdict = verdicts.get(root);
    // In a shared graph, depth counts from the nearest root. So near the limit, or after an error, each is asked alone.
    const nearLimit = cut.has(root) || (verdict?.holds && verdict.steps >= DEPTH_LIMIT);
    if (nearLimit ? await check(world, { user, relation, object }) : verdict?.holds) allowed.push(object);
  }
  return allowed;
}
