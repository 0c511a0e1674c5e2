import { expect, test } from "vitest";
import { skipSeconds } from "#test/clock";
import { externalServer, tuple } from "#test/fga";
import { testHub } from "#test/hub";
import { codeOf, person, share } from "#test/people";
import { systemActor } from "@/server/core/audit/actor";
import { change } from "@/server/core/database/change";
import { changeGrants } from "../access/grants";
import { until } from "../relations/end-date";
import { OWN_STORE_ID } from "../relations/own-store";

const PRINTER = "/api/access/printer/virtual";
const inSeconds = (seconds) => new Date(Date.now() + seconds * 1000).toISOString();
const put = (by, subject, body, object = PRINTER) => by.call("PUT", `${object}/grants/${subject}`, body);
const HUBS = {
  "its own store": () => testHub(),
  "an external server": async () => (await externalServer()).start(),
  "an external server and a cache": async () =>
    (await externalServer()).start({ OPENFGA_CACHE_SECONDS: 3600 }),
};

test.for(Object.keys(HUBS))(
  "with %s, a grant holds until its end, which can be moved and taken away",
  async (kind) => {
    const t = await HUBS[kind]();
    const guest = await person(t, "guest");
    const subject = `user:${guest.id}`;
    const grant = async (expires_at) =>
      expect((await put(t.admin, subject, { relation: "operator", expires_at })).status).toBe(204);
    const listed = async () =>
      (await t.admin.ok("GET", `${PRINTER}/grants`)).filter((one) => one.subject === subject);
    const why = () => t.admin.ok("GET", `${PRINTER}/people/${guest.id}`);
    const relationOf = async () =>
      (await t.admin.ok("GET", `${PRINTER}/people`)).find(({ user_id }) => user_id === guest.id).relation;

    await share(t.admin, "printer/virtual", subject, "operator");
    const { api_key } = await guest.ok("POST", "/api/v1/api-keys", { name: "Laptop" });
    const tries = async () => [await codeOf(guest.print("Hi")), await codeOf(t.as(api_key).print("Hi"))];
    const expires_at = inSeconds(600);
    await grant(expires_at);
    expect(await tries()).toEqual([202, 202]);
    expect(await listed()).toMatchObject([{ expires_at, expired: false }]);
    expect(await why()).toMatchObject({ relation: "operator", chain: [{ expires_at }] });
    expect(await relationOf()).toBe("operator");
    expect((await t.admin.ok("GET", "/api/admin/audit?action=grant"))[0].detail).toMatchObject({
      expires_at,
    });

    skipSeconds(601);
    expect(await tries()).toEqual(["insufficient_scope", "insufficient_scope"]);
    expect(await listed()).toMatchObject([{ expires_at, expired: true }]);
    expect([(await why()).relation, await relationOf()]).toEqual(["viewer", "viewer"]);

    await grant(inSeconds(600));
    expect(await tries()).toEqual([202, 202]);
    await grant(null);
    skipSeconds(601);
    expect(await tries()).toEqual([202, 202]);
    expect(await listed()).toMatchObject([{ expires_at: null, expired: false }]);
  },
);

test("an open event stream falls silent about a printer when its group's grant ends", async () => {
  const t = await testHub();
  const lab = await t.addPrinter("lab");
  const group = await t.admin.ok("POST", "/api/admin/groups", { name: "Visitors" });
  const guest = await person(t, "guest", { group_ids: [group.id] });
  await t.admin.ok("DELETE", "/api/access/printer/lab/grants/everyone");
  await put(
    t.admin,
    `group:${group.id}`,
    { relation: "viewer", expires_at: inSeconds(600) },
    "/api/access/printer/lab",
  );
  const stream = (await guest.raw("GET", "/api/events")).body.getReader();
  async function printed(printer) {
    const { job_id } = (await t.admin.print("Hi", { printer })).body;
    await t.admin.until(job_id, { state: "done" });
    return job_id;
  }
  async function hearUntil(jobId) {
    let heard = "";
    while (!heard.includes(jobId)) heard += Buffer.from((await stream.read()).value);
    return heard;
  }
  expect(await hearUntil(await printed("lab"))).toContain(lab.id);
  skipSeconds(601);
  const unheard = await printed("lab");
  const heard = await hearUntil(await printed("virtual"));
  await stream.cancel();
  expect(heard).toContain("event: access.changed");
  expect(heard).not.toContain(unheard);
});

test("an end in the past, for an owner, or for withholding is refused", async () => {
  const t = await testHub();
  const subject = `user:${(await person(t, "guest")).id}`;
  const tool = `/api/access/tool/${(await t.admin.ok("GET", "/api/access/tools"))[0]}`;
  for (const [relation, expires_at, object] of [
    ["operator", inSeconds(-1)],
    ["operator", "Friday"],
    ["owner", inSeconds(600)],
    ["withheld", inSeconds(600), tool],
  ]) {
    const { status, body } = await put(t.admin, subject, { relation, expires_at }, object);
    expect([status, JSON.stringify(body)]).toEqual([422, expect.stringContaining("expires_at")]);
  }
  expect(
    (await put(t.admin, subject, { relation: "executor", expires_at: inSeconds(600) }, tool)).status,
  ).toBe(204);
});

test("a sign-in mapping leaves an admin's end date alone, and gives the grant anew once that has passed", async () => {
  const { hub } = await testHub();
  const grant = tuple("user:a operator printer:p");
  const dated = { ...grant, condition: until(new Date(inSeconds(600))) };
  const signIn = () =>
    change(hub, (tx) =>
      changeGrants(hub, tx, systemActor("default", "test"), { writes: [grant], mapped: true }),
    );
  await hub.relations.write({ writes: [dated] });
  await signIn();
  expect(await hub.relations.read(grant)).toEqual([dated]);
  skipSeconds(601);
  await signIn();
  expect(await hub.relations.read(grant)).toEqual([grant]);
});

test("end dates are copied to an external server", async () => {
  const { remote, folder, start } = await externalServer();
  const grant = tuple("user:a operator printer:p");
  const dated = { ...grant, condition: until(new Date(inSeconds(600))) };
  const before = await testHub({ folder });
  await before.hub.relations.write({ writes: [dated] });
  await before.stop();
  expect(await (await start()).hub.relations.check(grant)).toBe(true);
  expect((await remote.read(grant)).tuples.map(({ key }) => key)).toEqual([dated]);
});

test("a pinned model from before end dates goes on working, and an end date is refused", async () => {
  const { server, remote, folder, start } = await externalServer();
  const { authorization_model: own } = await server
    .sdk({ storeId: OWN_STORE_ID })
    .readLatestAuthorizationModel();
  const older = JSON.parse(JSON.stringify({ ...own, id: undefined, conditions: undefined }), (name, value) =>
    name === "directly_related_user_types" ? value.filter(({ condition }) => !condition) : value,
  );
  const { authorization_model_id } = await remote.writeAuthorizationModel(older);
  const before = await testHub({ folder });
  const { id } = await person(before, "guest");
  const body = { relation: "operator", expires_at: inSeconds(600) };
  expect((await put(before.admin, `user:${id}`, body)).status).toBe(204);
  await before.stop();

  const { admin } = await start({ OPENFGA_MODEL_ID: authorization_model_id, BOOTSTRAP_KEY: before.adminKey });
  const relation = async () => (await admin.ok("GET", `${PRINTER}/people/${id}`)).relation;
  expect(await relation()).toBe("viewer");
  await share(admin, "printer/virtual", `user:${id}`, "operator");
  const refused = await put(admin, `user:${id}`, body);
  expect([refused.status, JSON.stringify(refused.body)]).toEqual([
    422,
    expect.stringContaining("OPENFGA_MODEL_ID"),
  ]);
  expect(await relation()).toBe("operator");
});
