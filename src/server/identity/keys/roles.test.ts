import { expect, test } from "vitest";
import { KEYS, listening, outcome } from "#test/callers";
import { testHub } from "#test/hub";

const ROLES = "/api/admin/roles";

test("the three scopes are built-in roles, each covering the one before", async () => {
  const { admin } = await testHub();
  const [read, print, all] = await admin.ok("GET", ROLES);
  expect([read, print, all]).toMatchObject(
    ["read", "print", "admin"].map((name) => ({ name, built_in: true })),
  );
  expect(print.permissions).toEqual(expect.arrayContaining([...read.permissions, "labels:print"]));
  expect(all.permissions).toEqual((await admin.ok("GET", "/api/admin/permissions")).map(({ name }) => name));
  expect(await outcome(admin.patch(`${ROLES}/read`, { permissions: ["keys:*"] }))).toBe("invalid_state");
  expect(await outcome(admin.delete(`${ROLES}/admin`))).toBe("invalid_state");
  expect(await outcome(admin.post(ROLES, { name: "read", permissions: ["keys:*"] }))).toBe("already_exists");
});

test("a key's effective permissions join its roles, permissions and wildcards", async () => {
  const { admin, key } = await testHub();
  await admin.ok("POST", ROLES, { name: "designer", permissions: ["templates:*"] });
  const client = await key(["designer", "jobs:read", "templates:read"]);
  const effective = await admin.ok("GET", `${KEYS}/${client.id}/permissions`);
  expect(effective.toSorted()).toEqual(["jobs:read", "templates:read", "templates:write"]);
  expect((await client.ok("GET", "/api/whoami")).permissions).toEqual(effective);
});

test("a change to a role holds at once for its keys and their streams", async () => {
  const { admin, key } = await testHub();
  await admin.ok("POST", ROLES, { name: "kiosk", permissions: ["jobs:read"] });
  const client = await key("kiosk");
  const stream = await listening(client);
  await admin.ok("PATCH", `${ROLES}/kiosk`, { permissions: ["labels:print"] });
  expect(await outcome(client.get("/api/jobs"))).toBe("insufficient_scope");
  expect(await outcome(client.print("Basil"))).toBe(202);
  await expect.poll(() => stream.ended).toBe(true);
  expect(stream.text).not.toContain("event:");
});

test("a role holds only known permissions that its maker has, and stays while a key has it", async () => {
  const { admin, key } = await testHub();
  const make = (client, permissions) => outcome(client.post(ROLES, { name: "kiosk", permissions }));
  for (const unknown of ["*:*", "admin", "jobs:fly"])
    expect(await make(admin, [unknown])).toBe("validation_error");
  expect(await make(await key("roles:write"), ["jobs:read"])).toBe("insufficient_scope");
  expect(await make(admin, ["jobs:read"])).toBe(201);
  const { id } = await key("kiosk");
  expect(await outcome(admin.delete(`${ROLES}/kiosk`))).toBe("in_use");
  await admin.delete(`${KEYS}/${id}`);
  expect(await outcome(admin.delete(`${ROLES}/kiosk`))).toBe(204);
});
