import { describe, expect, test } from "vitest";
import { fgaHub, tuple } from "#test/fga";
import { testHub } from "#test/hub";
import { codeOf, organization, person, share } from "#test/people";

const LEFTOVERS = "/api/admin/grants/leftovers";
const definition = { schema_version: 1, layout: "flow", lines: [{ text: "{{text}}" }] };

const exported = async (client) => (await client.ok("GET", "/api/admin/grants/export")).toString();
const remove = async (client, ids) => (await client.ok("POST", `${LEFTOVERS}/remove`, { ids })).removed;
const inWords = (grants) =>
  grants
    .map((one) => `${one.name ?? one.user} ${one.relation} ${one.object_name ?? one.object}: ${one.gone}`)
    .sort();

/** `plant` writes tuples past the hub, as another program on the same store would. */
async function embedded() {
  const t = await testHub();
  return { ...t, plant: (...texts) => t.hub.relations.write({ writes: texts.map(tuple) }) };
}

async function external() {
  const server = await fgaHub();
  const remote = await server.newStore();
  const env = {
    OPENFGA_API_URL: server.apiUrl,
    OPENFGA_STORE_ID: remote.storeId,
    OPENFGA_API_TOKEN: server.adminKey,
  };
  return { ...(await testHub({ env })), plant: (...texts) => remote.writeTuples(texts.map(tuple)) };
}

describe.each([embedded, external].map((start) => [start.name, start]))("on the %s store", (_, start) => {
  test("grants whose person, group, key or object is gone are listed and removed, and no others", async () => {
    const t = await start();
    const { admin } = t;
    const [ada, bob] = [await person(t, "ada"), await person(t, "bob")];
    const [dock, key] = [await t.addPrinter("dock"), await t.key("print", { name: "Till" })];
    const group = await admin.ok("POST", "/api/admin/groups", { name: "Wood" });
    await share(admin, "printer/dock", `user:${ada.id}`, "operator");
    await share(admin, "tool/print_label", `key:${key.id}`, "withheld");
    await t.addPrinter("attic");
    expect(await admin.ok("GET", LEFTOVERS)).toEqual([]);

    await admin.ok("DELETE", `/api/admin/members/${bob.id}`);
    await admin.ok("DELETE", `/api/admin/groups/${group.id}`);
    await admin.ok("DELETE", `/api/admin/api-keys/${key.id}`);
    await admin.ok("DELETE", "/api/printers/attic");
    await t.plant(
      `user:${bob.id} owner printer:${dock.id}`,
      `group:${group.id}#member operator printer:${dock.id}`,
      `user:${ada.id} member group:${group.id}`,
      "user:nobody admin organization:default",
      "organization:default organization template:lost",
      "user:nobody owner template:lost",
      `user:${ada.id} editor template:unclaimed`,
      "user:stranger editor template:unclaimed",
    );
    const leftovers = await admin.ok("GET", LEFTOVERS);
    expect(inWords(leftovers)).toEqual([
      "Everyone viewer attic: object",
      "Till withheld print_label: key",
      "Wood operator dock: group",
      "ada editor template:unclaimed: object",
      "ada member Wood: object",
      "bob owner dock: person",
      expect.stringMatching(/^user:nobody admin .*: person$/),
      "user:nobody owner template:lost: person",
    ]);

    const ids = (await exported(admin)).match(/^\w{64}/gm);
    expect(await remove(admin, [leftovers[0].id])).toBe(1);
    expect(await remove(admin, ids)).toBe(7);
    expect(await admin.ok("GET", LEFTOVERS)).toEqual([]);
    expect((await exported(admin)).match(/^\w{64}/gm)).toHaveLength(ids.length - 8);
    expect(await codeOf(ada.print("Yes", { printer: "dock" }))).toBe(202);
    expect((await admin.ok("GET", "/api/admin/audit?limit=1"))[0].action).toBe("grant.deleted");
  });

  test("nothing of another organization is shown or removed, though a person is in both", async () => {
    const t = await start();
    const theirs = await organization(t, "acme");
    const both = await person(t, "both");
    const { token } = await theirs.ok("POST", "/api/admin/invitations", {});
    await both.ok("POST", "/api/invitations/accept", { token });
    const template = await theirs.ok("POST", "/api/templates", { key: "plans", name: "Plans", definition });
    const group = await theirs.ok("POST", "/api/admin/groups", { name: "Board" });
    await theirs.ok("DELETE", `/api/admin/groups/${group.id}`);
    await share(theirs, "template/plans", `user:${both.id}`, "editor");
    const dock = await t.addPrinter("dock");
    await t.plant(
      `user:${both.id} member group:${group.id}`,
      "organization:acme organization printer:lost",
      `user:${both.id} owner printer:lost`,
      `organization:default#member viewer template:${template.id}`,
      `user:${theirs.id} viewer printer:${dock.id}`,
    );

    const own = await theirs.ok("GET", LEFTOVERS);
    expect(inWords(own)).toEqual([
      "both member Board: object",
      "both owner printer:lost: object",
      "organization:default#member viewer Plans: group",
    ]);
    expect(inWords(await t.admin.ok("GET", LEFTOVERS))).toEqual([`user:${theirs.id} viewer dock: person`]);
    expect(await exported(t.admin)).not.toMatch(/acme|template:|group:|lost/);
    const ids = own.map(({ id }) => id);
    expect(await codeOf(t.admin.post(`${LEFTOVERS}/remove`, { ids }))).toBe("not_found");
  });
});

test("the export has roles, places in groups and grants, and a name stays text", async () => {
  const t = await testHub();
  const ada = await person(t, "ada");
  const group = await t.admin.ok("POST", "/api/admin/groups", { name: "=1+1" });
  await t.admin.ok("PUT", `/api/admin/groups/${group.id}/members/${ada.id}`);
  const grant = { relation: "operator", expires_at: "2999-01-31T17:00:00.000Z" };
  await t.admin.ok("PUT", `/api/access/printer/virtual/grants/group:${group.id}`, grant);
  const csv = await exported(t.admin);
  expect(csv).toContain("id,user,name,username,relation,object,object_name,mapped,expires_at,gone\r\n");
  expect(csv).toContain(`user:${ada.id},ada,ada,member,organization:default,`);
  expect(csv).toContain(`user:${ada.id},ada,ada,member,group:${group.id},'=1+1,false,,\r\n`);
  expect(csv).toContain(`group:${group.id}#member,'=1+1,,operator,printer:`);
  expect(csv).toContain(`,Virtual printer,false,${grant.expires_at},`);
  expect(csv).toContain("#service,All service keys,,executor,tool:default/print_label,print_label,");
});

test("it is for those who may see the whole organization", async () => {
  const t = await testHub();
  const dock = await t.addPrinter("dock");
  const refused = [
    [await person(t, "member"), "insufficient_scope"],
    [await t.key("admin", { allowed_printer_ids: [dock.id] }), "printer_not_allowed"],
  ];
  for (const [client, code] of refused) {
    expect(await codeOf(client.get(LEFTOVERS))).toBe(code);
    expect(await codeOf(client.get("/api/admin/grants/export"))).toBe(code);
    expect(await codeOf(client.post(`${LEFTOVERS}/remove`, { ids: ["1"] }))).toBe(code);
  }
});
