import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { KEYS, listening, outcome, signedIn, whoami, withToken } from "#test/callers";
import { skipDays, skipSeconds } from "#test/clock";
import { testHub } from "#test/hub";
import { sweepKeys } from "./sweep";

describe("making a key", () => {
  test("shows it once, and keeps a bcrypt hash and a prefix", async () => {
    const { admin, as, hub } = await testHub({ env: { BCRYPT_COST: 10 } });
    const { status, body } = await admin.post(KEYS, { name: "Pantry", scopes: ["print"] });
    expect(status).toBe(201);
    expect(body.plaintext).toMatch(/^lh_pat_[A-Za-z0-9_-]{43}$/);
    expect(body.prefix).toBe(body.plaintext.slice(0, 16));
    expect(await admin.ok("GET", `${KEYS}/${body.key_id}`)).toMatchObject({
      name: "Pantry",
      key_prefix: body.prefix,
      status: "active",
      rate_limit_per_minute: 60,
      request_limit: { count: 1200, window_seconds: 60 },
      expires_at: null,
    });
    expect(JSON.stringify(await admin.ok("GET", KEYS))).not.toMatch(/lh_pat_[\w-]{10}|\$2/);
    const stored = await hub.db.keySecret.findFirst({ where: { keyId: body.key_id } });
    expect(stored.hash).toMatch(/^\$2[aby]\$10\$/);
    expect(await whoami(as(body.plaintext))).toBe(200);
  });

  test("names the field that is wrong, and saves nothing", async () => {
    const { admin, adminKey } = await testHub();
    for (const wrong of [
      { name: " " },
      { scopes: [] },
      { scopes: ["root"] },
      { scopes: ["jobs:fly"] },
      { allowed_printer_ids: ["nowhere"] },
      { allowed_ips: ["10.0.0.0/33"] },
      { allowed_origins: ["https://shop.example"] },
      { rate_limit_per_minute: 0 },
      { rate_limit_per_minute: 10_001 },
      { expires_at: "2020-01-01T00:00:00Z" },
      { expires_days: 1, expires_at: "2999-01-01T00:00:00Z" },
      { notes: `Replaces ${adminKey}` },
      { metadata: { text: "x".repeat(5000) } },
    ]) {
      const { status, body } = await admin.post(KEYS, { name: "Pantry", scopes: ["read"], ...wrong });
      expect([status, body.error_detail?.field.split(".")[0]]).toEqual([422, Object.keys(wrong)[0]]);
    }
    expect(await admin.ok("GET", KEYS)).toHaveLength(1);
  });

  test("keeps any JSON as metadata, and refuses a number that JSON cannot give back", async () => {
    const { admin, key } = await testHub();
    const path = `${KEYS}/${(await key("read")).id}`;
    const name = fc.constantFrom("team", "$type", "value", "toJSON", "set", "");
    const metadata = fc.dictionary(name, fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constant("DateTime")));
    await fc.assert(
      fc.asyncProperty(metadata, async (given) => {
        const sent = JSON.parse(JSON.stringify(given));
        expect((await admin.ok("PATCH", path, { metadata: sent })).metadata).toEqual(sent);
      }),
      { numRuns: 30, examples: [[{ $type: "DateTime", value: "soon" }]] },
    );
    expect(await outcome(admin.patch(path, '{"metadata": {"size": 1e999}}'))).toBe("validation_error");
  });

  test("follows the defaults and maximums of the settings", async () => {
    const { admin } = await testHub();
    const settings = (body) => admin.patch("/api/admin/settings", body);
    const make = (more) => admin.post(KEYS, { name: "Pantry", scopes: ["print"], ...more });
    expect(await outcome(settings({ key_maximums: { expires_days: 90 } }))).toBe("validation_error");
    await settings({
      key_defaults: { rate_limit_per_minute: 5, daily_label_quota: 10, expires_days: 3 },
      key_maximums: {
        rate_limit_per_minute: 20,
        requests_per_minute: 1200,
        daily_label_quota: 10,
        expires_days: 90,
      },
    });

    const { body } = await make();
    expect(body).toMatchObject({ rate_limit_per_minute: 5, daily_label_quota: 10, expires_soon: true });
    expect(await outcome(make({ rate_limit_per_minute: 20, expires_days: 90 }))).toBe(201);
    for (const beyond of [
      { rate_limit_per_minute: 21 },
      { request_limit: null },
      { request_limit: { count: 21, window_seconds: 1 } },
      { daily_label_quota: null },
      { expires_days: 91 },
      { expires_at: null },
    ]) {
      expect(await outcome(make(beyond))).toBe("validation_error");
      expect(await outcome(admin.patch(`${KEYS}/${body.id}`, beyond))).toBe("validation_error");
    }
  });
});

describe("a change holds from the next request", () => {
  const [disabled, expired] = [Array(3).fill("key_disabled"), Array(3).fill("key_expired")];
  test.for([
    ["disabling", "PATCH", "", { enabled: false }, disabled],
    ["expiring", "PATCH", "", { expires_at: "2020-01-01T00:00:00Z" }, expired],
    ["revoking", "DELETE", "", undefined, disabled],
    ["rotating", "POST", "/rotate", {}, ["invalid_key", "session_expired", "invalid_token"]],
    ["other scopes", "PATCH", "", { scopes: ["hub:read"] }, Array(3).fill("insufficient_scope")],
    ["other addresses", "PATCH", "", { allowed_ips: ["192.0.2.1"] }, Array(3).fill("ip_not_allowed")],
  ])("%s stops the key, its session, its token and their streams", async ([, method, tail, body, codes]) => {
    const { admin, anonymous, key } = await testHub();
    const { id, plaintext, ...client } = await key("read");
    const clients = [client, await signedIn(anonymous, plaintext), await withToken(anonymous, plaintext)];
    const outcomes = () => Promise.all(clients.map((one) => outcome(one.get("/api/jobs"))));
    const streams = await Promise.all(clients.map(listening));
    expect(await outcomes()).toEqual([200, 200, 200]);

    await admin.ok(method, `${KEYS}/${id}${tail}`, body);

    expect(await outcomes()).toEqual(codes);
    await admin.print("Basil");
    await expect.poll(() => streams.every(({ ended }) => ended)).toBe(true);
    expect(streams.map(({ text }) => text).join("")).not.toContain("event:");
  });

  test("an edit changes what it names and no more", async () => {
    const { admin, key } = await testHub();
    const client = await key("read", { notes: "Shelf", daily_label_quota: 9 });
    const before = await admin.ok("GET", `${KEYS}/${client.id}`);
    const changes = { name: "Pantry", scopes: ["print"], metadata: { room: 2 }, request_limit: null };
    const ignored = { enabled: null, rate_limit_per_minute: null, allowed_printer_ids: null };
    expect(await admin.ok("PATCH", `${KEYS}/${client.id}`, { ...changes, ...ignored })).toEqual({
      ...before,
      ...changes,
    });
    expect(await outcome(client.print("Basil"))).toBe(202);
  });

  test("a disabled key can be enabled, and a revoked one never", async () => {
    const { admin, key } = await testHub();
    const client = await key("read");
    const path = `${KEYS}/${client.id}`;
    await admin.ok("PATCH", path, { enabled: false });
    await admin.ok("PATCH", path, { enabled: true });
    expect(await whoami(client)).toBe(200);

    expect([await outcome(admin.delete(path)), await outcome(admin.delete(path))]).toEqual([204, 204]);
    expect(await outcome(admin.patch(path, { enabled: true }))).toBe("invalid_state");
    expect(await outcome(admin.post(`${path}/rotate`))).toBe("invalid_state");
    expect(await admin.ok("GET", path)).toMatchObject({ status: "revoked", enabled: false });
    expect(await outcome(admin.delete(`${KEYS}/unknown`))).toBe("not_found");
  });
});

describe("rotating", () => {
  const rotate = (admin, id, body) => admin.ok("POST", `${KEYS}/${id}/rotate`, body);

  test("keeps the id, and the old secret lasts as long as its grace", async () => {
    const { admin, anonymous, as, key } = await testHub();
    const old = await key("read");
    const [session, token] = [
      await signedIn(anonymous, old.plaintext),
      await withToken(anonymous, old.plaintext),
    ];
    const { key_id, plaintext } = await rotate(admin, old.id, { grace_seconds: 600 });
    const outcomes = () => Promise.all([as(plaintext), old, session, token].map(whoami));

    expect(key_id).toBe(old.id);
    expect(await outcomes()).toEqual([200, 200, 200, "invalid_token"]);
    skipSeconds(601);
    expect(await outcomes()).toEqual([200, "invalid_key", "session_expired", "invalid_token"]);
  });

  test("again never lengthens an earlier grace, and can cut it short", async () => {
    const { admin, as, key } = await testHub();
    const first = await key("read");
    const second = as((await rotate(admin, first.id, { grace_seconds: 100 })).plaintext);
    await rotate(admin, first.id, { grace_seconds: 9000 });
    skipSeconds(101);
    expect([await whoami(first), await whoami(second)]).toEqual(["invalid_key", 200]);
    await rotate(admin, first.id);
    expect(await whoami(second)).toBe("invalid_key");
  });

  test("the key one is signed in with keeps that session and ends the others", async () => {
    const { anonymous, key } = await testHub();
    const { id, plaintext } = await key("admin");
    const [here, elsewhere] = [await signedIn(anonymous, plaintext), await signedIn(anonymous, plaintext)];
    await rotate(here, id);
    expect([await whoami(here), await whoami(elsewhere)]).toEqual([200, "session_expired"]);
  });
});

describe("the clean-up", () => {
  const actionsOn = async (admin, id) =>
    (await admin.ok("GET", `/api/admin/audit?target_id=${id}&action=api_key`)).map(({ action }) => action);

  test("warns once, 7 days ahead, and retires the key for good once it has expired", async () => {
    const { admin, hub, key } = await testHub();
    const client = await key("read", { expires_days: 10 });
    const path = `${KEYS}/${client.id}`;
    await sweepKeys(hub);
    expect(await actionsOn(admin, client.id)).toEqual(["api_key.created"]);

    skipDays(4);
    await sweepKeys(hub);
    const { expires_at, expires_soon } = await admin.ok("GET", path);
    await admin.ok("PATCH", path, { expires_at });
    await sweepKeys(hub);
    expect([expires_soon, await whoami(client)]).toEqual([true, 200]);

    skipDays(7);
    await sweepKeys(hub);
    await sweepKeys(hub);
    expect(await actionsOn(admin, client.id)).toEqual([
      "api_key.expired",
      "api_key.expiring",
      "api_key.created",
    ]);
    expect(await whoami(client)).toBe("key_expired");
    expect(await outcome(admin.patch(path, { expires_days: 5 }))).toBe("invalid_state");
  });

  test("until it runs, an expired key can be given more time, and is warned of anew", async () => {
    const { admin, hub, key } = await testHub();
    const client = await key("read", { expires_days: 1 });
    await sweepKeys(hub);
    skipDays(2);
    expect(await whoami(client)).toBe("key_expired");
    await admin.ok("PATCH", `${KEYS}/${client.id}`, { expires_days: 1 });
    await sweepKeys(hub);
    expect(await whoami(client)).toBe(200);
    expect((await actionsOn(admin, client.id)).filter((name) => name === "api_key.expiring")).toHaveLength(2);
  });

  test("runs when the hub starts", async () => {
    const first = await testHub();
    const { id } = await first.key("read", { expires_days: 1 });
    await first.stop();
    skipDays(2);
    const { as } = await testHub({ folder: first.folder });
    await expect.poll(() => actionsOn(as(first.adminKey), id)).toContain("api_key.expired");
  });
});

test("use is counted, and a key that is unused for 30 days is flagged", async () => {
  const { admin, key } = await testHub();
  const [busy, idle, gone] = [await key("print"), await key("read"), await key("read")];
  await key("read", { expires_days: 35 });
  await admin.delete(`${KEYS}/${gone.id}`);
  skipDays(31);
  const caller = busy.from("192.168.1.9").with({ "user-agent": "pantry/1.0" });
  await Promise.all([whoami(caller), caller.print("Basil", { options: { copies: 3 } })]);

  expect(await admin.ok("GET", `${KEYS}/${busy.id}`)).toMatchObject({
    use_count: 2,
    last_used_ip: "192.168.1.9",
    last_user_agent: "pantry/1.0",
    unused: false,
  });
  expect(await admin.ok("GET", `${KEYS}/${idle.id}`)).toMatchObject({ last_used_at: null, unused: true });
  expect((await admin.ok("GET", `${KEYS}/${busy.id}/usage`)).at(-1)).toMatchObject({
    requests: 2,
    labels: 3,
  });
  expect(await admin.ok("GET", `${KEYS}/statistics`)).toMatchObject({
    ...{ active: 4, used_24h: 2, expiring: 1, unused: 2, revoked: 1 },
    most_used: [{ name: "bootstrap-admin" }, { id: busy.id, use_count: 2 }],
  });
});
