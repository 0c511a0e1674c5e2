import type { Rewrite } from "./definition";
import type { World } from "./world";
import { distinct } from "./lists";
import { kindOf, type Tuple, typeOf } from "./tuple";

type Leaf =
  | { users: { users: string[] } }
  | { computed: { userset: string } }
  | { tupleToUserset: { tupleset: string; computed: { userset: string }[] } };

export type TreeNode = { name: string } & (
  | { leaf: Leaf }
  | { union: { nodes: TreeNode[] } }
  | { intersection: { nodes: TreeNode[] } }
  | { difference: { base: TreeNode; subtract: TreeNode } }
);

/** Opens one relation on one object, follows no reference, and evaluates no condition. */
export async function expand(world: World, { object, relation }: Omit<Tuple, "user">): Promise<TreeNode> {
  const { model, reader, contextual } = world;
  const definition = model.requireObject(object, relation, "validation_error");
  const name = `${object}#${relation}`;

  async function usersOf(relation: string, kinds: string[]): Promise<string[]> {
    const stored = await reader.onObjects({ objects: [object], relations: [relation], kinds });
    const given = contextual.filter((tuple) => tuple.object === object && tuple.relation === relation);
    const users = [...stored, ...given].filter((tuple) => model.counts(tuple)).map(({ user }) => user);
    return distinct(users.filter((user) => kinds.includes(kindOf(user)))).sort();
  }

  async function open(rewrite: Rewrite): Promise<TreeNode> {
    if ("this" in rewrite)
      return { name, leaf: { users: { users: await usersOf(relation, definition.kinds) } } };
    if ("computedUserset" in rewrite) {
      return { name, leaf: { computed: { userset: `${object}#${rewrite.computedUserset.relation}` } } };
    }
    if ("tupleToUserset" in rewrite) {
      const tupleset = rewrite.tupleToUserset.tupleset.relation;
      const inherited = rewrite.tupleToUserset.computedUserset.relation;
      const parents = await usersOf(tupleset, model.parents(typeOf(object), tupleset, inherited));
      const computed = parents.map((parent) => ({ userset: `${parent}#${inherited}` }));
      return { name, leaf: { tupleToUserset: { tupleset: `${object}#${tupleset}`, computed } } };
    }
    if ("difference" in rewrite) {
      const { base, subtract } = rewrite.difference;
      return { name, difference: { base: await open(base), subtract: await open(subtract) } };
    }
    if ("union" in rewrite)
      return { name, union: { nodes: await Promise.all(rewrite.union.child.map(open)) } };
    return { name, intersection: { nodes: await Promise.all(rewrite.intersection.child.map(open)) } };
  }
  return open(definition.rewrite);
}
