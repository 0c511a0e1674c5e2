import { describe, expect, test } from "vitest";
import { KEYS, outcome, signedIn, whoami, withToken } from "#test/callers";
import { testHub } from "#test/hub";
import { person } from "#test/people";

const PERSONAL = "/api/v1/api-keys";

describe("no key makes, edits, rotates or revokes a stronger one", () => {
  const OWN = {
    scopes: ["print", "keys:write"],
    allowed_printer_ids: ["office"],
    allowed_ips: ["127.0.0.0/8", "2001:db8::/32"],
  };
  test.for([
    { scopes: ["admin"] },
    { scopes: ["keys:*"] },
    { scopes: ["auditor"] },
    { allowed_printer_ids: [] },
    { allowed_printer_ids: ["office", "virtual"] },
    { allowed_ips: [] },
    { allowed_ips: ["126.0.0.0/7"] },
    { allowed_ips: ["127.0.0.1", "2001:db9::1"] },
  ])("%j", async (more) => {
    const { admin, key, addPrinter } = await testHub();
    await addPrinter("office");
    await admin.ok("POST", "/api/admin/roles", { name: "auditor", permissions: ["audit:read"] });
    const [own, stronger] = [await key([], OWN), await key([], { ...OWN, ...more })];
    const weaker = await own.ok("POST", KEYS, { ...OWN, name: "Weaker", allowed_ips: ["127.0.1.0/24"] });
    const keys = async () =>
      (await admin.ok("GET", KEYS)).map((row) => [
        row.key_prefix,
        row.status,
        Object.keys(OWN).map((name) => row[name]),
      ]);
    const before = await keys();

    const outcomes = [
      own.post(KEYS, { ...OWN, name: "Stronger", ...more }),
      own.patch(`${KEYS}/${own.id}`, more),
      own.patch(`${KEYS}/${weaker.id}`, more),
      own.patch(`${KEYS}/${stronger.id}`, OWN),
      own.post(`${KEYS}/${stronger.id}/rotate`),
      own.delete(`${KEYS}/${stronger.id}`),
    ].map(outcome);

    expect(await Promise.all(outcomes)).toEqual(Array(6).fill("insufficient_scope"));
    expect(await keys()).toEqual(before);
  });

  test("nor by way of a test key, which reaches every virtual printer", async () => {
    const { key, addPrinter } = await testHub();
    await addPrinter("office");
    const limited = await key("admin", { allowed_printer_ids: ["office"] });
    const wanted = { name: "Test", kind: "test", scopes: ["print"], allowed_printer_ids: ["office"] };
    expect(await outcome(limited.post(KEYS, wanted))).toBe("insufficient_scope");
  });

  test("nor by way of a role that the stronger key has", async () => {
    const { admin, key } = await testHub();
    await admin.ok("POST", "/api/admin/roles", { name: "kiosk", permissions: ["jobs:read"] });
    const widen = (client) => outcome(client.patch("/api/admin/roles/kiosk", { permissions: ["keys:*"] }));
    const anywhere = await key("kiosk");

    expect(await widen(await key(["roles:write", "read"]))).toBe("insufficient_scope");
    const local = await key("admin", { allowed_ips: ["127.0.0.1"] });
    expect(await widen(local)).toBe("insufficient_scope");
    expect(await outcome(anywhere.get(KEYS))).toBe("insufficient_scope");
    await admin.delete(`${KEYS}/${anywhere.id}`);
    expect(await widen(local)).toBe(200);
  });

  test("nor by removing or blocking its owner", async () => {
    const t = await testHub();
    const maker = await person(t, "maker");
    await maker.ok("POST", PERSONAL, { name: "Laptop", scopes: ["print"] });
    const [weak, path] = [await t.key("members:write"), `/api/admin/members/${maker.id}`];
    expect(await outcome(weak.delete(path))).toBe("insufficient_scope");
    expect(await outcome(weak.patch(path, { blocked: true }))).toBe("insufficient_scope");
    expect(await outcome((await t.key(["members:write", "print"])).delete(path))).toBe(204);
  });

  test("a key that is limited to printers makes no roles and no permissions", async () => {
    const limited = await (await testHub()).key("admin", { allowed_printer_ids: ["virtual"] });
    const attempts = [
      limited.post("/api/admin/roles", { name: "kiosk", permissions: ["jobs:read"] }),
      limited.post("/api/admin/permissions", { name: "orders:read" }),
    ];
    expect(await Promise.all(attempts.map(outcome))).toEqual(Array(2).fill("printer_not_allowed"));
  });

  test("an admin can narrow somebody's personal key, and widen it in no way", async () => {
    const t = await testHub();
    const maker = await person(t, "maker");
    const { key_id } = await maker.ok("POST", PERSONAL, { name: "Laptop", scopes: ["print"] });
    const edit = (changes) => outcome(t.admin.patch(`${KEYS}/${key_id}`, changes));
    expect(
      await edit({ scopes: ["read"], allowed_ips: ["10.0.0.0/8"], allowed_printer_ids: ["virtual"] }),
    ).toBe(200);
    for (const wider of [
      { scopes: ["print"] },
      { allowed_ips: [] },
      { allowed_printer_ids: [] },
      { expires_at: null },
    ])
      expect(await edit(wider)).toBe("insufficient_scope");
  });
});

test.for(["token", "old secret", "console of an old secret"])(
  "a %s gains nothing that lasts",
  async (kind) => {
    const t = await testHub();
    const [own, other] = [await t.key("admin"), await t.key("read", { expires_days: 1 })];
    await t.admin.ok("POST", "/api/admin/roles", { name: "kiosk", permissions: ["jobs:read"] });
    if (kind !== "token") await t.admin.ok("POST", `${KEYS}/${own.id}/rotate`, { grace_seconds: 600 });
    const open = { token: withToken, "old secret": () => own, "console of an old secret": signedIn }[kind];
    const passing = await open(t.anonymous, own.plaintext);
    const attempts = [
      passing.post(`${KEYS}/${own.id}/rotate`),
      passing.post(KEYS, { name: "Lasting", scopes: ["read"] }),
      passing.patch(`${KEYS}/${other.id}`, { scopes: ["admin"] }),
      passing.patch(`${KEYS}/${other.id}`, { expires_at: null }),
      passing.patch("/api/admin/roles/kiosk", { permissions: ["*"] }),
      passing.post("/api/admin/invitations", { role: "admin" }),
      passing.post("/api/admin/organizations", { id: "annex", name: "Annex" }),
    ];
    expect(await Promise.all(attempts.map(outcome))).toEqual(attempts.map(() => "insufficient_scope"));
    expect(await outcome(passing.delete(`${KEYS}/${other.id}`))).toBe(204);
  },
);

describe("the last admin", () => {
  const pathOf = async (client) => `${KEYS}/${(await client.ok("GET", "/api/whoami")).api_key_id}`;

  test("cannot be revoked, disabled, expired or narrowed", async () => {
    const { admin, key } = await testHub();
    await key("admin", { allowed_printer_ids: ["virtual"] });
    await admin.patch(await pathOf(await key("admin")), { enabled: false });
    const path = await pathOf(admin);
    expect(await outcome(admin.delete(path))).toBe("last_admin");
    for (const change of [
      { enabled: false },
      { expires_at: "2020-01-01T00:00:00Z" },
      { scopes: ["print", "keys:*"] },
      { allowed_printer_ids: ["virtual"] },
      { allowed_ips: ["127.0.0.1"] },
    ]) {
      expect(await outcome(admin.patch(path, change))).toBe("last_admin");
    }
    await key("admin");
    expect(await outcome(admin.delete(path))).toBe(204);
  });

  test("that is already limited to some addresses still counts, and cannot shut out its own", async () => {
    const { admin, hub } = await testHub();
    const path = await pathOf(admin);
    await hub.db.apiKey.updateMany({ data: { allowedIps: ["127.0.0.0/8", "192.0.2.0/24"] } });
    expect(await outcome(admin.delete(path))).toBe("last_admin");
    expect(await outcome(admin.patch(path, { allowed_ips: ["192.0.2.0/24"] }))).toBe("last_admin");
    expect(await outcome(admin.patch(path, { allowed_ips: ["127.0.0.1"] }))).toBe(200);
  });

  test("cannot lose its rights through its role", async () => {
    const { admin, key } = await testHub();
    const permissions = (await admin.ok("GET", "/api/admin/permissions")).map(({ name }) => name);
    await admin.ok("POST", "/api/admin/roles", { name: "owner", permissions });
    const owner = await key("owner");
    await owner.ok("DELETE", await pathOf(admin));
    expect(await outcome(owner.patch("/api/admin/roles/owner", { permissions: ["roles:*"] }))).toBe(
      "last_admin",
    );
  });

  test("survives two admins revoking each other at once", async () => {
    const { admin, key } = await testHub();
    const other = await key("admin");
    const [first, second] = [await pathOf(admin), await pathOf(other)];
    await Promise.all([admin.delete(second), other.delete(first)]);
    expect([await whoami(admin), await whoami(other)].sort()).toEqual([200, "key_disabled"]);
  });
});
