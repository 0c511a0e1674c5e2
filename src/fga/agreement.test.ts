import fc from "fast-check";
import { expect, test } from "vitest";
import { memoryReader } from "#test/fga";
import { check, explain } from "./check";
import { listObjects } from "./list-objects";
import { listUsers } from "./list-users";
import { collect } from "./lists";
import { Model } from "./model";
import { textOf } from "./tuple";
import { worldOf } from "./world";

const RELATIONS = ["a", "b", "c"];
const OBJECTS = ["doc:1", "doc:2", "doc:3"];
const PEOPLE = ["user:x", "user:y"];
const USERSETS = OBJECTS.flatMap((object) => RELATIONS.map((relation) => `${object}#${relation}`));
const KINDS = [
  { type: "user" },
  { type: "user", wildcard: {} },
  ...RELATIONS.map((relation) => ({ type: "doc", relation })),
];
const andConditional = (kinds) => [...kinds, ...kinds.map((kind) => ({ ...kind, condition: "when" }))];
const when = { name: "when", expression: "on", parameters: { on: { type_name: "TYPE_NAME_BOOL" } } };

const relation = fc.constantFrom(...RELATIONS);
const object = fc.constantFrom(...OBJECTS);
const leaf = fc.oneof(
  { weight: 3, arbitrary: fc.constant({ this: {} }) },
  relation.map((relation) => ({ computedUserset: { relation } })),
  relation.map((relation) => ({
    tupleToUserset: { tupleset: { relation: "parent" }, computedUserset: { relation } },
  })),
);
const joined = (part) =>
  fc.oneof(
    part,
    fc.tuple(part, part).map((child) => ({ union: { child } })),
    fc.tuple(part, part).map((child) => ({ intersection: { child } })),
    fc.tuple(part, part).map(([base, subtract]) => ({ difference: { base, subtract } })),
  );
const rewrite = joined(joined(leaf));
const tuples = fc.array(
  fc
    .oneof(
      { weight: 3, arbitrary: fc.record({ user: fc.constantFrom(...PEOPLE, "user:*"), relation, object }) },
      fc.record({ user: fc.constantFrom(...USERSETS), relation, object }),
      fc.record({ user: object, relation: fc.constant("parent"), object }),
    )
    .chain((key) =>
      fc.constantFrom(
        key,
        key,
        ...[true, false].map((on) => ({ ...key, condition: { name: "when", context: { on } } })),
      ),
    ),
  { maxLength: 10, size: "max" },
);

/** Any mix of rules, cycles among them, with some tuples stored and some contextual. `all` is those that count. */
const worlds = fc
  .tuple(fc.record({ a: rewrite, b: rewrite, c: rewrite }), tuples, tuples)
  .map(([rules, stored, contextual]) => {
    const related = Object.fromEntries(
      RELATIONS.map((name) => [name, { directly_related_user_types: andConditional(KINDS) }]),
    );
    const doc = {
      type: "doc",
      relations: { ...rules, parent: { this: {} } },
      metadata: {
        relations: { ...related, parent: { directly_related_user_types: andConditional([{ type: "doc" }]) } },
      },
    };
    const model = new Model({ type_definitions: [{ type: "user" }, doc], conditions: { when } });
    const all = [...stored, ...contextual].filter(({ condition }) => condition?.context.on !== false);
    return { ...worldOf(model, memoryReader(stored)), contextual, rules, all };
  });

/** Check as OpenFGA describes it, path by path. A cycle is one half: not true, and not true when negated. */
function byEveryPath(world, user, object, relation, path = []) {
  const name = `${object}#${relation}`;
  if (name === user) return 1;
  if (path.includes(name)) return 0.5;
  const ask = (object, relation) => byEveryPath(world, user, object, relation, [...path, name]);
  const usersOf = (relation) =>
    world.all.filter((one) => one.object === object && one.relation === relation).map((one) => one.user);
  const names = (one) => one === user || (one === "user:*" && user.startsWith("user:"));
  function value({ computedUserset, tupleToUserset, union, intersection, difference }) {
    if (computedUserset) return ask(object, computedUserset.relation);
    if (tupleToUserset)
      return Math.max(
        0,
        ...usersOf("parent").map((one) => ask(one, tupleToUserset.computedUserset.relation)),
      );
    if (union) return Math.max(...union.child.map(value));
    if (intersection) return Math.min(...intersection.child.map(value));
    if (difference) return Math.min(value(difference.base), 1 - value(difference.subtract));
    return Math.max(
      0,
      ...usersOf(relation).map((one) => (names(one) ? 1 : one.includes("#") ? ask(...one.split("#")) : 0)),
    );
  }
  return value(world.rules[relation]);
}

async function passing(candidates, question) {
  const answers = await Promise.all(candidates.map(question));
  return candidates.filter((_, index) => answers[index]);
}

const anyone = fc.constantFrom(...PEOPLE, ...PEOPLE, "user:*", "doc:1#a");
const holds = (...parts) => fc.assert(fc.asyncProperty(...parts), { numRuns: 400 });

test("Check agrees with following every path, and its explanation is an unbroken chain of real tuples", () =>
  holds(worlds, anyone, relation, object, async (world, user, relation, object) => {
    const chain = await explain(world, { user, relation, object });
    expect(chain !== null).toBe(byEveryPath(world, user, object, relation) === 1);
    if (!chain) return;
    expect(world.all.map(textOf)).toEqual(expect.arrayContaining(chain.map(textOf)));
    const starts = [...chain.map((one) => one.user.split("#")[0]), object];
    expect([user.split("#")[0], "user:*"]).toContain(starts[0]);
    expect(chain.map((one) => one.object)).toEqual(starts.slice(1));
  }));

test("ListObjects lists exactly what Check allows", () =>
  holds(worlds, anyone, relation, async (world, user, relation) => {
    const listed = await collect(listObjects(world, { user, relation, type: "doc" }));
    expect(listed.sort()).toEqual(
      await passing(OBJECTS, (object) => check(world, { user, relation, object })),
    );
  }));

test("ListUsers lists only whom Check allows, and all of them unless a wildcard stands for the rest", () =>
  holds(worlds, relation, object, async (world, relation, object) => {
    const list = async (filter) => (await collect(listUsers(world, { object, relation, filter }))).sort();
    const allowed = (users) => passing(users, (user) => check(world, { user, relation, object }));
    const people = await allowed(["user:*", ...PEOPLE]);
    const listed = await list({ type: "user" });
    expect(listed).toEqual(
      people.filter((user) => user === "user:*" || people[0] !== "user:*" || listed.includes(user)),
    );
    expect(await list({ type: "doc", relation: "a" })).toEqual(
      await allowed(OBJECTS.map((one) => `${one}#a`)),
    );
  }));
