import { describe, expect, test } from "vitest";
import { KEYS, listening, outcome, whoami } from "#test/callers";
import { skipDays } from "#test/clock";
import { fixtureKey, storedHub } from "#test/formats";
import { tempFolder, testHub } from "#test/hub";
import { organization, PASSWORD, person, share } from "#test/people";
import { onPostgres } from "#test/postgres";

const pathOf = ({ id }) => `/api/admin/members/${id}`;
const personalKey = async (t, owner, scope) =>
  t.as((await owner.ok("POST", "/api/v1/api-keys", { name: "Laptop", scopes: [scope] })).api_key);

describe("what a person has made", () => {
  async function leaver() {
    const t = await testHub();
    const owner = await person(t, "owner", { role: "admin" });
    const own = await personalKey(t, owner, "admin");
    const child = await own.ok("POST", KEYS, { name: "Child", scopes: ["admin"] });
    const grandchild = await t.as(child.plaintext).ok("POST", KEYS, { name: "Grandchild", scopes: ["read"] });
    await t.as(child.plaintext).ok("POST", "/api/admin/invitations", { note: "Way back", role: "admin" });
    const rotated = await owner.ok("POST", `${KEYS}/${(await t.key("read", { name: "Rotated" })).id}/rotate`);
    await t.key("read", { name: "Somebody else's" });
    const working = () => Promise.all([child, grandchild, rotated].map((key) => whoami(t.as(key.plaintext))));
    return { ...t, owner, child, working };
  }

  test("is listed, also at second hand, and stays unless it is revoked with them", async () => {
    const { admin, owner, child, working } = await leaver();
    expect(child.made_by).toMatchObject({ name: "owner (Laptop)", user_id: owner.id });
    expect(await admin.ok("GET", `${pathOf(owner)}/made`)).toMatchObject({
      keys: [{ name: "Rotated" }, { name: "Grandchild" }, { name: "Child" }],
      invitations: [{ note: "Way back", made_by: { name: "Child", user_id: owner.id } }],
    });
    await admin.ok("DELETE", pathOf(owner));
    expect(await working()).toEqual([200, 200, 200]);
  });

  test("ends with them on request", async () => {
    const { admin, owner, working } = await leaver();
    await admin.ok("DELETE", `${pathOf(owner)}?revoke_made=true`);
    expect(await working()).toEqual(Array(3).fill("key_disabled"));
    expect(await admin.ok("GET", "/api/admin/invitations")).toEqual([]);
    expect(await admin.ok("GET", `${KEYS}?active=true`)).toHaveLength(2);
  });

  test.skipIf(onPostgres)("is taken from the audit for keys of format 1", async () => {
    const admin = (await testHub({ folder: storedHub(tempFolder()) })).as(fixtureKey("admin"));
    const made = await admin.ok("GET", "/api/admin/audit?action=api_key.created");
    expect(made.length).toBeGreaterThan(1);
    for (const { target_id, actor, user_id } of made)
      expect((await admin.ok("GET", `${KEYS}/${target_id}`)).made_by).toMatchObject({ name: actor, user_id });
  });
});

describe("a blocked person", () => {
  test("is shut out on every way in, and has all as before once unblocked", async () => {
    const t = await testHub();
    const maker = await person(t, "maker");
    await share(t.admin, "printer/virtual", `user:${maker.id}`, "operator");
    const [key, stream] = [await personalKey(t, maker, "print"), await listening(maker)];
    await t.admin.ok("PATCH", pathOf(maker), { blocked: true });

    const credentials = { username: "maker", password: PASSWORD };
    for (const path of ["/api/session", "/auth/login"])
      expect((await t.anonymous.post(path, credentials)).body.error_message).toMatch(/blocked/);
    expect([await whoami(maker), await whoami(key)]).toEqual(["not_a_member", "key_disabled"]);
    await expect.poll(() => stream.ended).toBe(true);
    const { token } = await t.admin.ok("POST", "/api/admin/invitations", { role: "admin" });
    await maker.post("/api/invitations/accept", { token });
    expect(await whoami(maker)).toBe("not_a_member");
    expect(await t.admin.ok("GET", "/api/admin/members")).toMatchObject([{ blocked: true }]);
    expect(await t.admin.ok("GET", "/api/access/printer/virtual/people")).toEqual([]);

    await t.admin.ok("PATCH", pathOf(maker), { blocked: false });
    expect(await outcome(key.print("Back"))).toBe(202);
  });

  test("who comes through a login proxy stays out, also after a removal", async () => {
    const t = await testHub({ env: { SSO_TRUST_TOKEN: "only the proxy knows" } });
    const guest = t.anonymous.with({ "x-pangolin-token": "only the proxy knows", "remote-user": "guest" });
    const path = pathOf({ id: (await guest.ok("GET", "/api/whoami")).user_id });
    await t.admin.ok("PATCH", path, { blocked: true });
    expect(await whoami(guest)).toBe("not_a_member");
    await t.admin.ok("DELETE", path);
    expect(await whoami(guest)).toBe("not_a_member");
  });

  test("is no admin that an organization can count on", async () => {
    const t = await testHub();
    const first = await organization(t, "annex");
    const second = await person(t, "second", { by: first, role: "admin" });
    await first.ok("PATCH", pathOf(second), { blocked: true });
    for (const changes of [{ blocked: true }, { role: "member" }])
      expect(await outcome(first.patch(pathOf(first), changes))).toBe("last_admin");
  });
});

test("a person's quota counts their sessions and keys together, and the default stands in for it", async () => {
  const t = await testHub();
  const maker = await person(t, "maker");
  await share(t.admin, "printer/virtual", `user:${maker.id}`, "operator");
  const key = await personalKey(t, maker, "print");
  const print = (client, copies) => outcome(client.print("Basil", { options: { copies } }));
  await t.admin.ok("PATCH", "/api/admin/settings", { member_defaults: { daily_label_quota: 3 } });
  expect([await print(maker, 2), await print(key, 2), await print(key, 1)]).toEqual([
    202,
    "rate_limit_exceeded",
    202,
  ]);
  expect([await print(maker, 1), await print(t.admin, 4)]).toEqual(["rate_limit_exceeded", 202]);

  await t.admin.ok("PATCH", pathOf(maker), { daily_label_quota: 4 });
  expect((await Promise.all([print(maker, 1), print(key, 1)])).sort()).toEqual([202, "rate_limit_exceeded"]);
  skipDays(1);
  expect(await print(maker, 4)).toBe(202);
});
