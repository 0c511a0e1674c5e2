import { expect, test } from "vitest";
import { testHub } from "#test/hub";
import { organization, PASSWORD, person, share } from "#test/people";
import { OWN_STORE_ID } from "./relations/own-store";

const eventsOf = (client, action) => client.ok("GET", `/api/admin/audit?action=${action}`);

test("whoever takes another's name is recorded, and shown with their username", async () => {
  const t = await testHub();
  const maker = await person(t, "maker");
  await share(t.admin, "printer/virtual", `user:${maker.id}`, "operator");
  await maker.ok("PATCH", "/api/account", { name: "The Owner" });
  expect(await eventsOf(t.admin, "member.renamed")).toMatchObject([
    { user_id: maker.id, detail: { name: { from: "maker", to: "The Owner" } } },
  ]);
  expect((await t.admin.job((await maker.print("Basil")).body.job_id)).sent_by).toBe("The Owner (maker)");
  await maker.ok("DELETE", "/api/session");
  expect(await eventsOf(t.admin, "session.closed")).toMatchObject([{ actor: "The Owner (maker)" }]);
});

test("so is a new name that a login proxy brings", async () => {
  const t = await testHub({ env: { SSO_TRUST_TOKEN: "only the proxy knows" } });
  const guest = t.anonymous.with({ "x-pangolin-token": "only the proxy knows", "remote-user": "guest" });
  for (const name of ["Guest", "Guest", "The Owner"])
    await guest.ok("GET", "/api/whoami", undefined, { "remote-name": name });
  expect(await eventsOf(t.admin, "member.renamed")).toMatchObject([
    { target_name: "guest", detail: { name: { from: "Guest", to: "The Owner" } } },
  ]);
});

test("failed sign-ins are counted under the account tried, and other text is not kept", async () => {
  const t = await testHub();
  const annex = await organization(t, "annex");
  for (const username of ["annex-admin", "annex-admin", "annex-admin", "hunter2-typed-too-soon"])
    await t.anonymous.post("/api/session", { username, password: `not ${PASSWORD}` });
  await t.hub.refusals.flush();

  const failures = await eventsOf(annex, "session.failed");
  expect(new Set(failures.map(({ target_name }) => target_name))).toEqual(new Set(["annex-admin"]));
  expect(failures.reduce((sum, { detail }) => sum + detail.count, 0)).toBe(3);
  expect(await eventsOf(t.admin, "session.failed")).toMatchObject([{ target_name: null }]);
  expect(JSON.stringify([await t.hub.db.auditEvent.findMany(), t.logs])).not.toContain("hunter2");
});

test("issued tokens and grants on templates are recorded", async () => {
  const t = await testHub();
  const [maker, key] = [await person(t, "maker"), await t.key("read", { name: "Gateway" })];
  await key.ok("POST", "/api/v1/api-keys/validate");
  await t.anonymous.ok("POST", "/auth/login", { username: "maker", password: PASSWORD });
  expect(await eventsOf(t.admin, "token.issued")).toMatchObject([{ actor: "maker" }, { actor: "Gateway" }]);

  const { definition } = await maker.ok("GET", "/api/templates/text");
  await maker.ok("POST", "/api/templates", { key: "jar", name: "Jar", definition });
  await share(maker, "template/jar", "members", "editor");
  const grants = (await eventsOf(t.admin, "grant.created")).filter(
    ({ target_name }) => target_name === "Jar",
  );
  expect(grants.map(({ detail }) => detail.relation).sort()).toEqual(["editor", "owner", "viewer"]);
});

test("a write through /api/fga shows in the log of the organization that it touches", async () => {
  const t = await testHub();
  const [annex, maker] = [await organization(t, "annex"), await person(t, "maker")];
  const tuple = { user: `user:${maker.id}`, relation: "admin", object: "organization:annex" };
  await t.admin.ok("POST", `/api/fga/stores/${OWN_STORE_ID}/write`, { writes: { tuple_keys: [tuple] } });
  expect((await eventsOf(annex, "grant.created"))[0]).toMatchObject({ actor: "hub admin", detail: tuple });
  expect((await eventsOf(t.admin, "grant.created"))[0]).toMatchObject({
    actor: "bootstrap-admin",
    detail: tuple,
  });
});
