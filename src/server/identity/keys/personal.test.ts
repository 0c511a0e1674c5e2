import { expect, test } from "vitest";
import { testHub } from "#test/hub";
import { codeOf, person, share, unshare } from "#test/people";

const KEYS = "/api/v1/api-keys";

test("a personal key is made, listed, rotated and deleted by its owner alone", async () => {
  const t = await testHub();
  const [me, other] = [await person(t, "me"), await person(t, "other", { role: "admin" })];
  const { status, body } = await me.post(KEYS, { name: "Laptop" });
  expect([status, body.name]).toEqual([201, "Laptop"]);
  expect(Math.round((Date.parse(body.expires_at) - Date.parse(body.created)) / 86_400_000)).toBe(365);
  const listed = await me.ok("GET", KEYS);
  expect(listed).toMatchObject([{ key_id: body.key_id }]);
  expect(JSON.stringify(listed)).not.toContain(body.api_key);

  expect(await other.ok("GET", KEYS)).toEqual([]);
  expect(await codeOf(other.post(`${KEYS}/${body.key_id}/rotate`))).toBe("not_found");
  expect(await codeOf(other.post(`/api/admin/api-keys/${body.key_id}/rotate`))).toBe("insufficient_scope");
  expect(await codeOf(t.admin.post(KEYS, { name: "Nobody's" }))).toBe("insufficient_scope");

  const { key_id, new_api_key } = await me.ok("POST", `${KEYS}/${body.key_id}/rotate`);
  expect([key_id, await codeOf(t.as(body.api_key).get("/api/whoami"))]).toEqual([body.key_id, "invalid_key"]);
  expect(await t.as(new_api_key).ok("POST", `${KEYS}/validate`)).toMatchObject({
    user_id: me.id,
    username: "me",
  });
  await me.ok("DELETE", `${KEYS}/${key_id}`);
  expect([await me.ok("GET", KEYS), await codeOf(t.as(new_api_key).get("/api/whoami"))]).toEqual([
    [],
    "key_disabled",
  ]);
});

test("a personal key has no more rights than its owner has now", async () => {
  const t = await testHub();
  const me = await person(t, "me", { role: "admin" });
  const { api_key, key_id } = await me.ok("POST", KEYS, { name: "All", scopes: ["admin"] });
  const key = t.as(api_key);
  const service = await me.ok("POST", "/api/admin/api-keys", { name: "Theirs", scopes: ["print"] });
  const tries = async () => [await codeOf(key.get("/api/admin/api-keys")), await codeOf(key.print("Hi"))];
  expect(await tries()).toEqual([200, 202]);
  expect((await key.ok("GET", "/api/jobs"))[0]).toMatchObject({
    user_id: me.id,
    api_key_id: key_id,
    sent_by: "me (All)",
  });

  await t.admin.ok("PATCH", `/api/admin/members/${me.id}`, { role: "member" });
  expect(await tries()).toEqual(["insufficient_scope", "insufficient_scope"]);
  expect((await key.print("Hi")).body.error_message).toContain("its owner");
  await share(t.admin, "printer/virtual", `user:${me.id}`, "operator");
  expect(await tries()).toEqual(["insufficient_scope", 202]);
  await unshare(t.admin, "printer/virtual", `user:${me.id}`);
  expect(await t.admin.ok("GET", `/api/admin/api-keys/${key_id}/permissions`)).not.toContain("labels:print");

  await t.admin.ok("DELETE", `/api/admin/members/${me.id}`);
  expect([service.user_id, await codeOf(t.as(service.plaintext).print("Still"))]).toEqual([null, 202]);
});

test("a personal key cannot make another, or touch its owner's account", async () => {
  const t = await testHub();
  const me = await person(t, "me");
  const strong = await me.ok("POST", KEYS, { name: "Strong", scopes: ["admin"] });
  const weak = t.as((await me.ok("POST", KEYS, { name: "Weak", scopes: ["read"] })).api_key);
  for (const answer of [
    weak.post(KEYS, { name: "More", scopes: ["read"] }),
    t.as(strong.api_key).post(KEYS, { name: "More" }),
    weak.post(`${KEYS}/${strong.key_id}/rotate`),
    weak.get("/api/account/sessions"),
  ]) {
    expect(await codeOf(answer)).toBe("insufficient_scope");
  }
});

test("a person has five keys and an organization a hundred, unless the settings say otherwise", async () => {
  const t = await testHub();
  const me = await person(t, "me");
  expect((await t.admin.ok("GET", "/api/admin/settings")).key_counts).toEqual({
    per_user: 5,
    per_organization: 100,
  });
  const made = await Promise.all(Array.from({ length: 7 }, () => me.post(KEYS, { name: "Key" })));
  expect(made.map(({ status }) => status).sort()).toEqual([201, 201, 201, 201, 201, 422, 422]);

  await t.admin.ok("PATCH", "/api/admin/settings", { key_counts: { per_user: 9, per_organization: 7 } });
  expect(await codeOf(me.post(KEYS, { name: "Sixth" }))).toBe(201);
  const service = () => codeOf(t.admin.post("/api/admin/api-keys", { name: "Service", scopes: ["read"] }));
  expect(await service()).toBe("limit_exceeded");
  await me.ok("DELETE", `${KEYS}/${made.find(({ status }) => status === 201).body.key_id}`);
  expect(await service()).toBe(201);
});
