import { setTimeout as sleep } from "node:timers/promises";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { KEYS, outcome, whoami } from "#test/callers";
import { testHub } from "#test/hub";
import * as hashing from "@/server/core/hashing";
import { newPlaintext } from "@/server/core/key-format";

let verify;
beforeEach(() => void (verify = vi.spyOn(hashing, "verifySecret")));

const guessAt = ({ plaintext }) => plaintext.slice(0, 16) + newPlaintext().slice(16);
const times = (count, call) => Promise.all(Array.from({ length: count }, call));

test("bcrypt runs once for concurrent first uses, and not for later ones", async () => {
  const { key } = await testHub();
  const client = await key("read");
  verify.mockClear();
  expect(await times(30, () => whoami(client))).toEqual(Array(30).fill(200));
  await whoami(client);
  expect(verify).toHaveBeenCalledOnce();
});

test("a proven key is proven anew after five minutes", async () => {
  const client = await (await testHub()).key("read");
  await whoami(client);
  verify.mockClear();
  const [now, clock] = [performance.now.bind(performance), vi.spyOn(performance, "now")];
  onTestFinished(() => clock.mockRestore());
  async function runsAfter(seconds) {
    clock.mockImplementation(() => now() + seconds * 1000);
    // The cache keeps the time that it last read for a millisecond.
    await sleep(5);
    expect(await whoami(client)).toBe(200);
    return verify.mock.calls.length;
  }
  expect([await runsAfter(240), await runsAfter(301)]).toEqual([0, 1]);
});

test("a flood of wrong keys is throttled, costs no bcrypt run and locks no valid key out", async () => {
  const { as, key } = await testHub();
  const client = await key("read");
  verify.mockClear();
  const outcomes = await times(100, () => whoami(as(guessAt(client))));
  expect(new Set(outcomes)).toEqual(new Set(["invalid_key", "rate_limit_exceeded"]));
  expect(verify).not.toHaveBeenCalled();
  expect(await whoami(client)).toBe(200);
  expect(await whoami(as(guessAt(client)).from("192.0.2.7"))).toBe("invalid_key");
});

test("guesses at an imported key that was never used cost few bcrypt runs, and none after its first use", async () => {
  const { as, hub, key } = await testHub();
  const [imported, other] = [await key("read"), await key("read")];
  await hub.db.keySecret.updateMany({ where: { keyId: imported.id }, data: { checksum: null } });
  const flood = (address) => times(40, () => whoami(as(guessAt(imported)).from(address)));
  verify.mockClear();
  await flood("192.0.2.7");
  expect(verify.mock.calls.length).toBeLessThan(10);
  expect([await whoami(other.from("192.0.2.7")), await whoami(imported)]).toEqual([200, 200]);

  verify.mockClear();
  await flood("192.0.2.8");
  expect(verify).not.toHaveBeenCalled();
});

test("the checksum alone lets nobody in", async () => {
  const { hub, key } = await testHub();
  const [client, other] = [await key("read"), await key("read")];
  const { hash } = await hub.db.keySecret.findFirst({ where: { keyId: other.id } });
  await hub.db.keySecret.updateMany({ where: { keyId: client.id }, data: { hash } });
  expect(await whoami(client)).toBe("invalid_key");
});

test.for([
  [{ enabled: false }, "key_disabled"],
  [{ expires_at: "2020-01-01T00:00:00Z" }, "key_expired"],
])("only the holder of a key with %j learns its state", async ([change, code]) => {
  const { admin, as, key } = await testHub();
  const client = await key("read");
  await admin.ok("PATCH", `${KEYS}/${client.id}`, change);
  const answer = async (plaintext) => (await as(plaintext).get("/api/whoami")).body;
  expect(await answer(guessAt(client))).toEqual(await answer(newPlaintext()));
  expect(await whoami(client)).toBe(code);
});

test("a key is hashed anew on its first use after the cost changed", async () => {
  const first = await testHub({ env: { BCRYPT_COST: 10 } });
  await first.stop();
  const { as, hub } = await testHub({ folder: first.folder, env: { BCRYPT_COST: 11 } });
  const hash = async () => (await hub.db.keySecret.findFirst()).hash;
  expect(await hash()).toMatch(/^\$2.\$10\$/);
  expect(await whoami(as(first.adminKey))).toBe(200);
  expect(await hash()).toMatch(/^\$2.\$11\$/);
  expect(await hashing.verifySecret(first.adminKey, await hash())).toBe(true);
});

test("a key without a known scope grants nothing", async () => {
  const { hub, key } = await testHub();
  const client = await key("admin");
  for (const scopes of [[], ["root"], ["*:*"], ["constructor"]]) {
    await hub.db.apiKey.update({ where: { id: client.id }, data: { scopes } });
    expect(await outcome(client.get("/api/whoami"))).toBe("key_no_scopes");
  }
});
