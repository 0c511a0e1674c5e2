import { expect, test } from "vitest";
import { KEYS, outcome } from "#test/callers";
import { testHub } from "#test/hub";
import { organization, person } from "#test/people";

const PERMISSIONS = "/api/admin/permissions";

async function shop() {
  const t = await testHub();
  for (const name of ["orders:read", "orders:write", "stock:read"])
    await t.admin.ok("POST", PERMISSIONS, { name });
  async function heldBy(key) {
    const { permissions } = await t.admin.ok("POST", "/api/v1/api-keys/verify", { key });
    return permissions.filter((one) => /^(orders|stock):/.test(one));
  }
  return { ...t, heldBy };
}

test("an organization's own permissions go into scopes and roles, and open nothing in the hub", async () => {
  const { admin, key, heldBy } = await shop();
  await admin.ok("POST", "/api/admin/roles", { name: "clerk", permissions: ["orders:*"] });
  const [one, clerk, all] = [await key("stock:read"), await key("clerk"), await key("*")];
  expect(await heldBy(one.plaintext)).toEqual(["stock:read"]);
  expect(await heldBy(clerk.plaintext)).toEqual(["orders:read", "orders:write"]);
  expect(await heldBy(all.plaintext)).toHaveLength(3);
  expect(await heldBy((await key("print")).plaintext)).toEqual([]);
  expect(await outcome(clerk.get("/api/printers"))).toBe("insufficient_scope");
  expect(await outcome(all.post("/api/admin/invitations", {}))).toBe(201);
});

test("nobody hands out one that they lack", async () => {
  const t = await shop();
  const limited = await t.key(["keys:write", "orders:read"]);
  const make = (scope) => outcome(limited.post(KEYS, { name: "Made", scopes: [scope] }));
  expect(await make("orders:read")).toBe(201);
  for (const scope of ["orders:write", "orders:*", "*"]) expect(await make(scope)).toBe("insufficient_scope");
  const mine = await (
    await person(t, "maker")
  ).ok("POST", "/api/v1/api-keys", { name: "Mine", scopes: ["*"] });
  expect(await t.heldBy(mine.api_key)).toEqual([]);
});

test("one cannot pass for the hub's, reach another organization, or go while it is held", async () => {
  const t = await shop();
  for (const name of ["keys:write", "keys:fly", "orders:*", "orders", "Orders:Read", "a:b c"])
    expect(await outcome(t.admin.post(PERMISSIONS, { name }))).toBe("validation_error");
  expect(await outcome(t.admin.post(PERMISSIONS, { name: "orders:read" }))).toBe("already_exists");
  const annex = await organization(t, "annex");
  expect(await outcome(annex.post(KEYS, { name: "No", scopes: ["orders:read"] }))).toBe("validation_error");

  const { id } = await t.key("orders:read");
  expect(await outcome(t.admin.delete(`${PERMISSIONS}/orders:read`))).toBe("in_use");
  await t.admin.delete(`${KEYS}/${id}`);
  expect(await outcome(t.admin.delete(`${PERMISSIONS}/orders:read`))).toBe(204);
  const idsOf = async (active) => (await t.admin.ok("GET", `${KEYS}?active=${active}`)).map((key) => key.id);
  expect(await idsOf(false)).toEqual([id]);
  expect(await idsOf(true)).toHaveLength(1);
});
