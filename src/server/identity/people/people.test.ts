import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { testHub } from "#test/hub";
import { accept, codeOf, organization, PASSWORD, person, share, signedIn } from "#test/people";
import { startCommand } from "#test/process";

const signIn = (client, username, password = PASSWORD) => client.post("/api/session", { username, password });

test("the bootstrap key leads to a first admin, who can then do without it", async () => {
  const t = await testHub();
  const { api_key_id } = await t.admin.ok("GET", "/api/whoami");
  expect(await codeOf(t.admin.delete(`/api/admin/api-keys/${api_key_id}`))).toBe("last_admin");
  expect((await t.anonymous.get("/api/session/options")).body).toEqual({ password: false, oidc: null });

  const owner = await person(t, "Owner", { role: "admin" });
  await owner.ok("DELETE", `/api/admin/api-keys/${api_key_id}`);

  expect((await t.anonymous.get("/api/session/options")).body.password).toBe(true);
  const again = await signedIn(t, await signIn(t.anonymous, " OWNER "));
  expect(await again.ok("GET", "/api/whoami")).toMatchObject({
    role: "admin",
    scopes: ["admin"],
    is_hub_admin: true,
  });
  expect(await codeOf(owner.patch(`/api/admin/members/${owner.id}`, { role: "member" }))).toBe("last_admin");
  expect(await codeOf(owner.delete(`/api/admin/members/${owner.id}`))).toBe("last_admin");
  const { body } = await again.print("Mine");
  expect(await again.job(body.job_id)).toMatchObject({
    user_id: owner.id,
    api_key_id: null,
    sent_by: "owner",
  });
});

test("an invitation lets one person in, also when several race for it", async () => {
  const t = await testHub();
  const { token, url } = await t.admin.ok("POST", "/api/admin/invitations", {});
  expect(url).toBe(`http://hub.test/join#${token}`);
  expect(JSON.stringify(await t.admin.ok("GET", "/api/admin/invitations"))).not.toContain(token);
  const tryAs = (username, password = PASSWORD) =>
    codeOf(t.anonymous.post("/api/invitations/accept", { token, username, password }));

  expect(await tryAs("first", "short")).toBe("validation_error");
  const answers = await Promise.all(["first", "second", "third"].map((name) => tryAs(name)));

  expect(answers.sort()).toEqual([204, "invitation_invalid", "invitation_invalid"]);
  expect(await t.hub.db.user.count()).toBe(1);
});

test("an invitation dies when it expires, is withdrawn, or its maker loses their rights", async () => {
  const t = await testHub();
  const [boss, script] = [await person(t, "boss", { role: "admin" }), await t.key("admin")];
  const make = (by) => by.ok("POST", "/api/admin/invitations", { role: "admin" });
  const all = [
    await make(t.admin),
    await make(t.admin),
    await make(boss),
    await make(script),
    await make(t.admin),
  ];
  await t.hub.db.invitation.update({ where: { id: all[0].id }, data: { expiresAt: new Date() } });
  await t.admin.ok("DELETE", `/api/admin/invitations/${all[1].id}`);
  await t.admin.ok("PATCH", `/api/admin/members/${boss.id}`, { role: "member" });
  await t.admin.ok("DELETE", `/api/admin/api-keys/${script.id}`);

  const states = await Promise.all(
    all.map(({ token }) => t.anonymous.post("/api/invitations/inspect", { token })),
  );
  expect(states.map(({ status }) => status)).toEqual([404, 404, 404, 404, 200]);
});

test("an invitation dies however its maker loses their rights, also in another organization", async () => {
  const t = await testHub();
  const boss = await person(t, "boss", { role: "admin" });
  const key = t.as((await boss.ok("POST", "/api/v1/api-keys", { name: "All", scopes: ["admin"] })).api_key);
  const all = [
    await boss.ok("POST", "/api/admin/invitations", {}),
    await key.ok("POST", "/api/admin/invitations", {}),
    (await boss.ok("POST", "/api/admin/organizations", { id: "acme", name: "Acme" })).invitation,
  ];
  const states = () =>
    Promise.all(all.map(({ token }) => codeOf(t.anonymous.post("/api/invitations/inspect", { token }))));
  expect(await states()).toEqual([200, 200, 200]);
  await t.hub.relations.write({
    deletes: [{ user: `user:${boss.id}`, relation: "admin", object: "organization:default" }],
  });
  expect(await states()).toEqual(Array(3).fill("invitation_invalid"));
  await expect(accept(t, all[2].token, "boss")).rejects.toThrow("invitation_invalid");
});

test("an invitation cannot take over an account", async () => {
  const t = await testHub();
  await person(t, "owner", { role: "admin" });
  const { token } = await t.admin.ok("POST", "/api/admin/invitations", {});
  const body = { token, username: "owner", password: "a guess at it" };
  expect(await codeOf(t.anonymous.post("/api/invitations/accept", body))).toBe("already_exists");
  expect(await codeOf(signIn(t.anonymous, "owner", body.password))).toBe("invalid_credentials");
});

test("a key with limits cannot invite anybody, nor make or remove an admin", async () => {
  const t = await testHub();
  const [boss, worker] = [await person(t, "boss", { role: "admin" }), await person(t, "worker")];
  const limited = [
    await t.key("members:*"),
    await t.key("admin", { allowed_ips: ["127.0.0.1"] }),
    await t.key("admin", { allowed_printer_ids: ["virtual"] }),
  ];
  for (const key of limited) {
    expect((await key.post("/api/admin/invitations", {})).status).toBe(403);
    expect((await key.post("/api/admin/organizations/default/invitations")).status).toBe(403);
    expect((await key.patch(`/api/admin/members/${worker.id}`, { role: "admin" })).status).toBe(403);
    expect((await key.delete(`/api/admin/members/${boss.id}`)).status).toBe(403);
  }
});

test("guessing a password is throttled, tells nothing, and does not lock its owner out", async () => {
  const t = await testHub();
  await person(t, "owner");
  const stranger = t.anonymous.from("192.0.2.7");
  expect((await signIn(stranger, "nobody", "wrong")).body).toEqual(
    (await signIn(stranger, "owner", "wrong")).body,
  );

  const guesses = await Promise.all(
    Array.from({ length: 20 }, (_, n) => signIn(stranger, "owner", `guess ${n}`)),
  );

  expect(guesses.filter(({ status }) => status === 401)).toHaveLength(9);
  expect(await codeOf(signIn(stranger, "owner"))).toBe("rate_limit_exceeded");
  expect(await codeOf(signIn(t.anonymous, "owner"))).toBe(204);
});

test("a password counts to its last character, and no secret is stored or logged", async () => {
  const t = await testHub();
  const password = `${"long ".repeat(20)}one`;
  const { token } = await t.admin.ok("POST", "/api/admin/invitations", {});
  const me = await signedIn(
    t,
    await t.anonymous.post("/api/invitations/accept", { token, username: "me", password }),
  );
  expect(await codeOf(signIn(t.anonymous, "me", password.replace("one", "two")))).toBe("invalid_credentials");
  expect(await codeOf(signIn(t.anonymous, "me", password))).toBe(204);

  await t.stop();
  const kept =
    t.logs.join() + readdirSync(t.folder).map((file) => readFileSync(join(t.folder, file), "latin1"));
  for (const secret of [password, token, /session=([^;]+)/.exec(me.cookie)[1]])
    expect(kept).not.toContain(secret);
});

test("a person ends their other sessions one by one, or by changing their password", async () => {
  const t = await testHub();
  const [desk, other] = [await person(t, "owner"), await person(t, "other")];
  const [phone, tablet] = [
    await signedIn(t, await signIn(t.anonymous, "owner")),
    await signedIn(t, await signIn(t.anonymous, "owner")),
  ];
  const { id } = (await phone.ok("GET", "/api/account/sessions")).find(({ current }) => current);
  const alive = () => Promise.all([desk, phone, tablet].map((one) => codeOf(one.get("/api/whoami"))));

  expect(await codeOf(other.delete(`/api/account/sessions/${id}`))).toBe("not_found");
  await desk.ok("DELETE", `/api/account/sessions/${id}`);
  expect(await alive()).toEqual([200, "session_expired", 200]);

  const change = (current_password) =>
    desk.call("PUT", "/api/account/password", { current_password, new_password: "another one" });
  expect(await codeOf(change("wrong"))).toBe("validation_error");
  expect(await codeOf(change(PASSWORD))).toBe(204);
  expect(await alive()).toEqual([200, "session_expired", "session_expired"]);
  expect(await codeOf(signIn(t.anonymous, "owner", "another one"))).toBe(204);
});

test("another site can neither act with a person's session nor sign them in", async () => {
  const t = await testHub();
  const owner = await person(t, "owner", { role: "admin" });
  const elsewhere = { origin: "https://evil.example" };
  expect(await codeOf(owner.with(elsewhere).print("No"))).toBe("cross_site_request");
  expect(await codeOf(signIn(t.anonymous.with(elsewhere), "owner"))).toBe("cross_site_request");
});

test("whoever is removed loses session, keys and grants, and starts afresh if invited again", async () => {
  const t = await testHub();
  const worker = await person(t, "worker");
  await share(t.admin, "printer/virtual", `user:${worker.id}`, "operator");
  const key = t.as((await worker.ok("POST", "/api/v1/api-keys", { name: "Mine" })).api_key);

  await t.admin.ok("DELETE", `/api/admin/members/${worker.id}`);

  expect(await codeOf(signIn(t.anonymous, "worker"))).toBe("not_a_member");
  const back = await person(t, "worker");
  expect(await codeOf(worker.get("/api/whoami"))).toBe("session_expired");
  expect([back.id, await codeOf(back.print("No")), await codeOf(key.get("/api/whoami"))]).toEqual([
    worker.id,
    "insufficient_scope",
    "key_disabled",
  ]);
});

test("a person can be in two organizations, and works in one at a time", async () => {
  const t = await testHub();
  const [me, theirs] = [await person(t, "me", { role: "admin" }), await organization(t, "acme")];
  const switchTo = (organization_id) => me.call("PUT", "/api/account/organization", { organization_id });
  const wishing = t.anonymous.with({
    cookie: me.cookie.replace("organization=default", "organization=acme"),
  });
  expect(await codeOf(switchTo("acme"))).toBe("not_found");
  expect((await wishing.ok("GET", "/api/whoami")).organization_id).toBe("default");

  await me.ok("POST", "/api/invitations/accept", {
    token: (await theirs.ok("POST", "/api/admin/invitations", {})).token,
  });

  expect(await codeOf(switchTo("acme"))).toBe(204);
  expect(await wishing.ok("GET", "/api/whoami")).toMatchObject({
    organization_id: "acme",
    role: "member",
    is_hub_admin: false,
  });
  expect(await me.ok("GET", "/api/whoami")).toMatchObject({ organization_id: "default", role: "admin" });
});

test("a page that was opened in one organization does nothing in another", async () => {
  const t = await testHub();
  const [, theirs] = [await person(t, "me", { role: "admin" }), await organization(t, "acme")];
  const moved = await person(t, "me", { by: theirs, role: "admin" });
  const invite = (id) => moved.post("/api/admin/invitations", {}, { "x-label-hub-organization": id });

  expect(await codeOf(invite("default"))).toBe("organization_changed");
  expect(await theirs.ok("GET", "/api/admin/invitations")).toEqual([]);
  expect(await codeOf(invite("acme"))).toBe(201);
});

test("whoever is removed from one organization stays signed in to their other", async () => {
  const t = await testHub();
  const [me, theirs] = [await person(t, "me"), await organization(t, "acme")];
  await person(t, "me", { by: theirs });
  await t.admin.ok("DELETE", `/api/admin/members/${me.id}`);
  expect((await me.ok("GET", "/api/whoami")).organization_id).toBe("acme");
});

test("only the hub's own admins make organizations, or give them what is plugged into the hub", async () => {
  const t = await testHub();
  const [theirs, ours] = [await organization(t, "acme"), await person(t, "ours", { role: "admin" })];
  const usb = { slug: "usb", name: "USB", connection: { type: "usb" } };
  for (const answer of [
    theirs.get("/api/admin/organizations"),
    theirs.get("/api/usb-printers"),
    theirs.post("/api/printers", usb),
  ]) {
    expect((await answer).status).toBe(403);
  }
  const visiting = await accept(
    t,
    (await ours.ok("POST", "/api/admin/organizations/acme/invitations")).token,
    "ours",
  );
  await visiting.ok("POST", "/api/printers", usb);
  expect((await theirs.ok("GET", "/api/printers")).map(({ slug }) => slug)).toEqual(["usb", "virtual"]);
});

test("label-hub user reset-password recovers an account while the hub runs", async () => {
  const t = await testHub();
  const owner = await person(t, "owner");
  const reset = (name) =>
    startCommand(["user", "reset-password", name], { DATA_DIR: t.folder, BCRYPT_COST: 10 }).ended;
  expect(await reset("nobody")).toMatchObject({ code: 1, stdout: "" });

  const { stdout } = await reset("Owner");

  expect(await codeOf(owner.get("/api/whoami"))).toBe("session_expired");
  expect(await codeOf(signIn(t.anonymous, "owner"))).toBe("invalid_credentials");
  expect(await codeOf(signIn(t.anonymous, "owner", stdout.trim()))).toBe(204);
});
