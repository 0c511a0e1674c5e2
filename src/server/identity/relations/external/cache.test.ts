import { expect, test } from "vitest";
import { externalServer, tuple } from "#test/fga";
import { createLog } from "@/server/core/log";
import { openIdentity } from "@/server/start";

const GRANT = tuple("user:a viewer printer:p");
const MINE = { user: "user:a", relation: "viewer", type: "printer" };
const answersOf = async (relations) => [await relations.check(GRANT), await relations.listObjects(MINE)];
const [YES, NO] = [
  [true, ["printer:p"]],
  [false, []],
];

async function granted(OPENFGA_CACHE_SECONDS) {
  const { start, ...rest } = await externalServer();
  const { hub } = await start({ OPENFGA_CACHE_SECONDS });
  await hub.relations.write({ writes: [GRANT] });
  return { ...rest, hub, relations: hub.relations };
}

test("a change on the server holds at once by default, and with a cache when its time is up", async () => {
  for (const [seconds, atOnce] of [
    ["", NO],
    [3600, YES],
    [1, undefined],
  ]) {
    const { remote, relations } = await granted(seconds);
    expect(await answersOf(relations)).toEqual(YES);
    await remote.deleteTuples([GRANT]);
    if (atOnce) expect(await answersOf(relations)).toEqual(atOnce);
    else await expect.poll(() => answersOf(relations), { timeout: 10_000 }).toEqual(NO);
  }
});

test("a decision is kept for its own contextual tuples only, and a failure is not kept", async () => {
  const { server, relations } = await granted(3600);
  const other = tuple("user:b viewer printer:p");
  server.trouble.handle = (_, response) => response.writeHead(500).end();
  await expect(relations.check(other, [other])).rejects.toMatchObject({ code: "access_unavailable" });
  server.trouble.handle = undefined;
  expect([await relations.check(other, [other]), await relations.check(other)]).toEqual([true, false]);
});

test("a write empties it from the next request, even one by another process that has no cache", async () => {
  const { hub, remote, relations } = await granted(3600);
  const other = await openIdentity({ ...hub.settings, OPENFGA_CACHE_SECONDS: 0 }, createLog("error"));
  expect(await answersOf(relations)).toEqual(YES);
  await other.relations.write({ deletes: [GRANT] });
  expect(await answersOf(relations)).toEqual(NO);
  await other.db.$disconnect();

  // The embedded store never sees this tuple.
  await remote.writeTuples([GRANT]);
  await relations.write({ writes: [tuple("user:b viewer printer:q")] });
  expect(await answersOf(relations)).toEqual(YES);
  await relations.write({ deletes: [GRANT] });
  expect(await answersOf(relations)).toEqual(NO);
});

test("an answer that a write overtakes is not kept", async () => {
  const { server, relations } = await granted(3600);
  const held = new Promise((resolve) => {
    server.trouble.handle = (_, response) => (resolve(response), true);
  });
  const slow = relations.check(GRANT);
  const response = await held;
  server.trouble.handle = undefined;
  await relations.write({ deletes: [GRANT] });
  response.writeHead(200, { "content-type": "application/json" }).end('{"allowed": true}');
  expect([await slow, await relations.check(GRANT)]).toEqual([true, false]);
});

test("a write that fails empties it too, since the server may have taken it", async () => {
  const { server, remote, relations } = await granted(3600);
  expect(await answersOf(relations)).toEqual(YES);
  await remote.deleteTuples([GRANT]);
  server.trouble.handle = ({ url }, response) => url.endsWith("/write") && response.writeHead(500).end();
  await expect(relations.write({ deletes: [GRANT] })).rejects.toMatchObject({ code: "access_unavailable" });
  expect(await answersOf(relations)).toEqual(NO);
});
