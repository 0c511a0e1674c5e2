import fc from "fast-check";
import { expect, test } from "vitest";
import { memoryReader, testWorld, tuple } from "#test/fga";
import { checkMany, explain } from "./check";
import { MANY_TUPLES } from "./narrow-read";

const TYPES = {
  team: ["member: [user, user:*]"],
  club: ["member: [user, team#member]"],
  doc: [
    "parent: [doc]",
    "banned: [team#member, club#member]",
    "viewer: ([team#member, club#member] or viewer from parent) but not banned",
  ],
};
const DOCS = ["doc:1", "doc:2"];

const emptyTeams = (count) =>
  Array.from({ length: count }, (_, n) =>
    DOCS.flatMap((doc) => ["viewer", "banned"].map((relation) => `team:e${n}#member ${relation} ${doc}`)),
  ).flat();

const line = (...parts) =>
  fc.tuple(...parts.map((one) => fc.constantFrom(...one))).map((all) => all.join(" "));
const tuples = fc.array(
  fc.oneof(
    line(["user:a", "user:b", "user:*"], ["member"], ["team:1", "team:2"]),
    line(["user:a", "team:1#member"], ["member"], ["club:1"]),
    line(["team:1#member", "team:2#member", "club:1#member"], ["viewer", "viewer", "banned"], DOCS),
    line(["doc:1"], ["parent"], ["doc:2"]),
  ),
  { maxLength: 8, size: "max" },
);

test("any number of groups without members changes no answer", async () => {
  const { model } = await testWorld(TYPES);
  const users = fc.constantFrom("user:a", "user:*", "team:1#member");
  await fc.assert(
    fc.asyncProperty(tuples, tuples, users, async (stored, given, user) => {
      const allowed = (all) =>
        checkMany(
          { model, reader: memoryReader(all.map(tuple)), contextual: given.map(tuple) },
          { user, relation: "viewer", objects: DOCS },
        );
      expect(await allowed([...emptyTeams(MANY_TUPLES), ...stored])).toEqual(await allowed(stored));
    }),
    { numRuns: 300 },
  );
});

test("more groups on an object add no read and no row to a check", async () => {
  const chain = ["user:a member team:1", "team:1#member viewer doc:1"];
  const reads = [];
  for (const count of [MANY_TUPLES, 2000]) {
    const world = await testWorld(TYPES, [...emptyTeams(count), ...chain]);
    expect(await explain(world, tuple("user:a viewer doc:1"))).toEqual(chain.map(tuple));
    reads.push(world.reader.reads);
  }
  expect(reads[1]).toEqual(reads[0]);
});
