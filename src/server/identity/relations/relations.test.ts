import { expect, test } from "vitest";
import { tuple } from "#test/fga";
import { testHub } from "#test/hub";
import { validateModel } from "@/fga/validate-model";
import { change } from "@/server/core/database/change";

const SHARED = ["user:a member group:shop", "group:shop#member operator printer:p"].map(tuple);
const MAY_SEE = tuple("user:a viewer printer:p");

test("a grant to a group reaches its members, says why, and ends when it is deleted", async () => {
  const { relations } = (await testHub()).hub;
  await relations.write({ writes: SHARED });
  expect(await relations.check(MAY_SEE)).toBe(true);
  expect(await relations.check(tuple("user:a owner printer:p"))).toBe(false);
  expect(await relations.explain(MAY_SEE)).toEqual(SHARED);
  expect(await relations.listObjects({ user: "user:a", relation: "viewer", type: "printer" })).toEqual([
    "printer:p",
  ]);
  expect(await relations.listUsers({ object: "printer:p", relation: "viewer", type: "user" })).toEqual([
    "user:a",
  ]);
  expect(await relations.read({ object: "printer:p" })).toEqual([SHARED[1]]);
  expect(await relations.read({ object: "group:", user: "user:a" })).toEqual([SHARED[0]]);

  await relations.write({ deletes: [SHARED[0]] });
  expect(await relations.check(MAY_SEE)).toBe(false);
  expect(await relations.explain(MAY_SEE)).toBeNull();
  expect(await relations.check(MAY_SEE, [SHARED[0]])).toBe(true);
});

test("a write takes any number of tuples, can be repeated, and announces only what changes", async () => {
  const { hub } = await testHub();
  const events = [];
  hub.events.subscribe(({ type }) => type === "access.changed" && events.push(type));
  const writes = Array.from({ length: 1200 }, (_, index) => tuple(`user:a operator printer:${index}`));
  await hub.relations.write({ writes: [...writes, writes[0]], deletes: [writes[1], ...SHARED] });
  await hub.relations.write({ writes });
  expect(events).toHaveLength(1);
  const mine = { user: "user:a", relation: "viewer", type: "printer" };
  expect(await hub.relations.listObjects(mine)).toHaveLength(1200);
  await hub.relations.write({ deletes: writes });
  expect(await hub.relations.listObjects(mine)).toEqual([]);
});

test("a person in very many groups is found among very many more", async () => {
  const { relations } = (await testHub()).hub;
  const each = (line) => Array.from({ length: 1100 }, (_, index) => tuple(line(index)));
  const joined = each((n) => `user:a member group:own${n}`);
  await relations.write({ writes: [...joined, ...each((n) => `group:${n}#member operator printer:p`)] });
  expect(await relations.check(MAY_SEE)).toBe(false);
  const grant = tuple("group:own999#member operator printer:p");
  await relations.write({ writes: [grant] });
  expect(await relations.explain(MAY_SEE)).toEqual([joined[999], grant]);
});

test("a write inside a transaction is seen there, and is undone with it", async () => {
  const { hub } = await testHub();
  const failing = change(hub, async (tx) => {
    await hub.relations.within(tx).write({ writes: SHARED });
    throw new Error(`allowed: ${await hub.relations.within(tx).check(MAY_SEE)}`);
  });
  await expect(failing).rejects.toThrow("allowed: true");
  expect(await hub.relations.check(MAY_SEE)).toBe(false);
});

test("what the model forbids is refused, and nothing beside it is written", async () => {
  const { relations } = (await testHub()).hub;
  await expect(relations.write({ writes: [...SHARED, tuple("user:* member group:shop")] })).rejects.toThrow(
    "not allowed",
  );
  expect(await relations.read({ object: "printer:p" })).toEqual([]);
  await expect(relations.check(tuple("user:a flies printer:p"))).rejects.toThrow("no relation flies");
});

test("the hub's own model is one that it would take from anybody", async () => {
  const { definition } = await (await testHub()).hub.db.fgaModel.findFirstOrThrow();
  expect(await validateModel(definition)).toEqual(definition);
});

test("a restart writes the model again only if its file has changed", async () => {
  const first = await testHub();
  await first.hub.relations.write({ writes: SHARED });
  await first.stop();
  const second = await testHub({ folder: first.folder });
  expect(await second.hub.db.fgaModel.count()).toBe(1);
  await second.hub.db.fgaModel.updateMany({ data: { sourceHash: "of an older file", definition: {} } });
  await second.stop();
  const { hub } = await testHub({ folder: first.folder });
  expect(await hub.db.fgaModel.count()).toBe(2);
  expect(await hub.relations.check(MAY_SEE)).toBe(true);
});
