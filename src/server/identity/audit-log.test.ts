import { expect, test } from "vitest";
import { KEYS, outcome, whoami } from "#test/callers";
import { skipDays } from "#test/clock";
import { testHub } from "#test/hub";
import { onPostgres } from "#test/postgres";
import { attempt, CALLS, sampleThings } from "#test/route-table";
import { newId } from "@/server/core/database/ids";
import { newPlaintext } from "@/server/core/key-format";

const [BREAK_LOG, MEND_LOG] = onPostgres
  ? [
      'ALTER TABLE "AuditEvent" ADD CONSTRAINT broken CHECK (false) NOT VALID',
      'ALTER TABLE "AuditEvent" DROP CONSTRAINT broken',
    ]
  : [
      "CREATE TRIGGER broken BEFORE INSERT ON AuditEvent BEGIN SELECT RAISE(ABORT, 'no'); END",
      "DROP TRIGGER broken",
    ];

const AUDIT = "/api/admin/audit";
/** Reads, trials and drafts change nothing, and the OpenFGA stores hold other programs' data. */
const NO_CHANGE = /^GET |\/(test|try|draft)$| \/api\/fga\//;
const ADMIN_CHANGES = CALLS.filter(
  ({ via, scope, route, status }) =>
    via === "rest" && scope === "admin" && !NO_CHANGE.test(route) && typeof status === "number",
);

test("a key's life is recorded with who did what, from where", async () => {
  const { admin, key } = await testHub();
  const operator = await key("admin", { name: "Operator" });
  const client = operator.from("192.168.1.9");
  const { id } = await client.ok("POST", KEYS, { name: "Pantry", scopes: ["read"] });
  await client.ok("PATCH", `${KEYS}/${id}`, { scopes: ["print"], name: "Pantry" });
  await client.ok("POST", `${KEYS}/${id}/rotate`);
  await client.ok("DELETE", `${KEYS}/${id}`);

  const events = await admin.ok("GET", `${AUDIT}?target_id=${id}`);
  const by = { actor: "Operator", api_key_id: operator.id, source_ip: "192.168.1.9", target_name: "Pantry" };
  expect(events).toMatchObject(
    ["deleted", "rotated", "updated", "created"].map((verb) => ({ ...by, action: `api_key.${verb}` })),
  );
  expect(events[2].detail).toEqual({ scopes: { from: ["read"], to: ["print"] } });
});

test("every admin change is recorded, and does not happen if it cannot be", async () => {
  const { admin, hub, key } = await testHub();
  const things = sampleThings(admin);
  const lists = [
    KEYS,
    "/api/admin/roles",
    "/api/admin/members",
    "/api/admin/groups",
    "/api/admin/integrations",
    "/api/admin/invitations",
    "/api/admin/webhooks",
    "/api/admin/settings",
    "/api/templates",
    "/api/printers",
  ];
  const state = async () =>
    JSON.stringify(await Promise.all(lists.map((path) => admin.ok("GET", path))), (name, value) =>
      /^(use_count|last_use|status$)/.test(name) ? undefined : value,
    );

  /** Removing what is not there changes nothing. */
  const prepare = {
    "groups.removeMember": ({ id, user_id }) => admin.ok("PUT", `/api/admin/groups/${id}/members/${user_id}`),
    "doors.unbind": async ({ id, door }) =>
      admin.ok("PUT", `/api/printers/${id}/doors/${door}`, {
        api_key_id: (await key("print")).id,
        addresses: ["192.0.2.1"],
      }),
    "integrations.remove": async ({ app }) =>
      admin.ok("PUT", `/api/admin/integrations/${app}`, await things.fill({ url: "$url", token: "sample" })),
  };

  for (const call of ADMIN_CHANGES) {
    const input = await things.fill(call.sample);
    await prepare[call.procedure]?.(input);
    const [before, events] = [await state(), await hub.db.auditEvent.count()];
    await hub.db.$executeRawUnsafe(BREAK_LOG);
    expect.soft(await attempt(admin, call, things), call.name).toBe("internal_error");
    expect.soft(await state(), call.name).toBe(before);

    await hub.db.$executeRawUnsafe(MEND_LOG);
    expect.soft(await attempt(admin, call, things), call.name).toBe(call.status);
    expect.soft(await hub.db.auditEvent.count(), call.name).toBeGreaterThan(events);
  }
});

test("the database refuses to change or delete an event", async () => {
  const { hub } = await testHub();
  const before = await hub.db.auditEvent.findMany();
  await expect(hub.db.auditEvent.updateMany({ data: { actorName: "other" } })).rejects.toThrow();
  await expect(hub.db.auditEvent.deleteMany()).rejects.toThrow();
  expect(await hub.db.auditEvent.findMany()).toEqual(before);
});

test("refusals are recorded in summary", async () => {
  const { admin, as, key } = await testHub();
  const reader = await key("read");
  await Promise.all(Array.from({ length: 25 }, () => reader.print("Basil")));
  await Promise.all(Array.from({ length: 20 }, () => whoami(as(newPlaintext()).from("192.0.2.7"))));
  const events = await admin.ok("GET", `${AUDIT}?action=request.refused`);
  const total = (test) => events.filter(test).reduce((sum, { detail }) => sum + detail.count, 0);
  expect(events.length).toBeLessThanOrEqual(4);
  expect(total((row) => row.api_key_id === reader.id && row.detail.error_code === "insufficient_scope")).toBe(
    25,
  );
  expect(total((row) => row.source_ip === "192.0.2.7" && row.detail.error_code === "invalid_key")).toBe(20);
});

test("it can be filtered and paged", async () => {
  const { admin, key } = await testHub();
  const other = await key("admin");
  skipDays(2);
  await other.ok("POST", "/api/admin/roles", { name: "kiosk", permissions: ["jobs:read"] });
  await admin.ok("DELETE", "/api/admin/roles/kiosk");
  const actions = async (query) => (await admin.ok("GET", `${AUDIT}?${query}`)).map(({ action }) => action);
  const yesterday = new Date(Date.now() - 86_400_000).toISOString();
  const [newest] = await admin.ok("GET", AUDIT);

  expect(await actions("action=role")).toEqual(["role.deleted", "role.created"]);
  expect(await actions("action=role.created")).toEqual(["role.created"]);
  expect(await actions(`api_key_id=${other.id}`)).toEqual(["role.created"]);
  expect(await actions(`since=${yesterday}`)).toEqual(["role.deleted", "role.created"]);
  expect(await actions(`until=${yesterday}`)).toEqual([
    "api_key.created",
    "api_key.created",
    "grant.created",
  ]);
  expect(await actions(`before=${newest.id}&limit=1`)).toEqual(["role.created"]);
  expect(await outcome(admin.get(`${AUDIT}?since=yesterday`))).toBe("validation_error");
});

test("no cell of the export is a formula, whichever separator a spreadsheet splits at", async () => {
  const { admin, key } = await testHub();
  const names = ["=1+1", "+1", "-1", "@SUM(A1)", 'Gewürze, "scharf"', "a;=1+1"];
  for (const name of names) await key("read", { name });
  const { headers, body } = await admin.get(`${AUDIT}/export?action=api_key`);
  const csv = body.toString();
  expect(headers.get("content-type")).toBe("text/csv; charset=utf-8");
  expect(csv).toMatch(/^\uFEFFid,created_at,action,actor,/);
  for (const cell of ["'=1+1", "'+1", "'-1", "'@SUM(A1)", '"Gewürze, ""scharf"""'])
    expect(csv).toContain(`,${cell},`);
  expect(csv).not.toMatch(/[,;\t\n]"*[=+@-]/);
});

test("the export has every matching event, or just its header", async () => {
  const { admin, hub } = await testHub();
  const row = { organizationId: "default", action: "role.created", actorName: "hub", detail: {} };
  await hub.db.auditEvent.createMany({ data: Array.from({ length: 2100 }, () => ({ ...row, id: newId() })) });
  const lines = async (action) =>
    (await admin.ok("GET", `${AUDIT}/export?action=${action}`)).toString().trim().split("\r\n");
  const all = await lines("role");
  expect([all.length, new Set(all).size]).toEqual([2101, 2101]);
  expect(await lines("webhook")).toEqual([all[0]]);
});
