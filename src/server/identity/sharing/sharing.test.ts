import { expect, test, vi } from "vitest";
import { testHub } from "#test/hub";
import { codeOf, person, share, unshare } from "#test/people";

const definition = { schema_version: 1, layout: "flow", lines: [{ text: "{{text}}" }] };

async function workshop() {
  const t = await testHub();
  const [left, right, office] = [
    await t.addPrinter("left"),
    await t.addPrinter("right"),
    await t.addPrinter("office"),
  ];
  const group = await t.admin.ok("POST", "/api/admin/groups", { name: "Workshop" });
  const maker = await person(t, "maker", { group_ids: [group.id] });
  for (const slug of ["left", "right"])
    await share(t.admin, `printer/${slug}`, `group:${group.id}`, "operator");
  const tries = (who) =>
    Promise.all(["left", "right", "office"].map((printer) => codeOf(who.print("Hi", { printer }))));
  return { ...t, left, right, office, group, maker, tries };
}

test("the workshop group may print on these two printers, until that is taken away", async () => {
  const { admin, group, maker, tries, logs } = await workshop();
  expect(await tries(maker)).toEqual([202, 202, "printer_not_allowed"]);
  expect(logs.map((line) => JSON.parse(line))).toContainEqual(
    expect.objectContaining({
      level: "debug",
      user: `user:${maker.id}`,
      relation: "operator",
      allowed: false,
    }),
  );

  await unshare(admin, "printer/left", `group:${group.id}`);
  expect(await tries(maker)).toEqual(["printer_not_allowed", 202, "printer_not_allowed"]);
  expect(await codeOf(maker.print("On the only one that is left"))).toBe(202);

  await admin.ok("DELETE", `/api/admin/groups/${group.id}/members/${maker.id}`);
  expect(await tries(maker)).toEqual(Array(3).fill("insufficient_scope"));
});

test("a grant to all members leaves viewers out", async () => {
  const t = await testHub();
  const [member, viewer] = [await person(t, "member"), await person(t, "viewer", { role: "viewer" })];
  await share(t.admin, "printer/virtual", "members", "operator");
  expect([await codeOf(member.print("Yes")), await codeOf(viewer.print("No"))]).toEqual([
    202,
    "insufficient_scope",
  ]);
  expect(await viewer.ok("GET", "/api/printers")).toMatchObject([{ slug: "virtual", relation: "viewer" }]);
  expect(
    await codeOf(t.admin.call("PUT", "/api/access/printer/virtual/grants/everyone", { relation: "owner" })),
  ).toBe("validation_error");
});

test("a printer that is not shared with everyone is hidden, with its jobs and its events", async () => {
  const { admin, maker, office, left } = await workshop();
  await unshare(admin, "printer/office", "everyone");
  const stream = (await maker.raw("GET", "/api/events")).body.getReader();
  const secret = (await admin.print("Salaries", { printer: "office" })).body.job_id;
  await admin.until(secret, { state: "done" });
  const open = (await admin.print("Screws", { printer: "left" })).body.job_id;

  let heard = "";
  while (!heard.includes(open)) heard += Buffer.from((await stream.read()).value);
  await stream.cancel();
  const lists = await Promise.all(
    ["/api/printers", "/api/jobs", "/readiness"].map((path) => maker.ok("GET", path)),
  );
  expect(heard + JSON.stringify(lists)).toContain(left.id);
  expect(heard + JSON.stringify(lists)).not.toMatch(new RegExp(`${office.id}|${secret}|Salaries`));
  for (const path of [`/api/jobs/${secret}`, `/api/jobs/${secret}/image`, "/api/printers/office/queue"]) {
    expect(await codeOf(maker.get(path))).toBe("printer_not_allowed");
  }
  expect(await codeOf(maker.post(`/api/jobs/${secret}/retry`, { printer: "left" }))).toBe(
    "printer_not_allowed",
  );
});

test("a printer's owner manages and shares that one, and nothing else", async () => {
  const t = await workshop();
  const [{ maker }, friend] = [t, await person(t, "friend")];
  await share(t.admin, "printer/left", `user:${maker.id}`, "owner");

  await maker.ok("PATCH", "/api/printers/left", { name: "Mine" });
  await share(maker, "printer/left", `user:${friend.id}`, "operator");

  expect(await t.tries(friend)).toEqual([202, "printer_not_allowed", "printer_not_allowed"]);
  const refused = [
    maker.patch("/api/printers/right", { name: "Mine too" }),
    maker.call("PUT", `/api/access/printer/right/grants/user:${maker.id}`, { relation: "owner" }),
    maker.patch("/api/printers/left", { connection: { type: "usb" } }),
    maker.post("/api/printers", { slug: "new", name: "New", connection: { type: "virtual" } }),
    maker.post("/api/printers/office/pause"),
    maker.get("/api/admin/members"),
    friend.get("/api/access/printer/left/grants"),
  ];
  expect((await Promise.all(refused)).map(({ status }) => status)).toEqual(refused.map(() => 403));
});

test("a template is its maker's, who says who may see and edit it", async () => {
  const t = await workshop();
  const [{ maker }, guest] = [t, await person(t, "guest", { role: "viewer" })];
  const made = await maker.ok("POST", "/api/templates", { key: "bins", name: "Bins", definition });
  const attempts = async () => [
    await codeOf(
      guest.post("/api/render/preview", { printer: "left", template_id: "bins", data: { text: "M3" } }),
    ),
    await codeOf(guest.patch("/api/templates/bins", { name: "Boxes" })),
    (await guest.delete("/api/templates/bins")).status,
    (await guest.ok("GET", "/api/templates")).some(({ id }) => id === made.id),
  ];
  expect(await attempts()).toEqual([200, "insufficient_scope", 403, true]);
  await unshare(maker, "template/bins", "everyone");
  expect(await attempts()).toEqual(["template_not_allowed", "insufficient_scope", 403, false]);
  await share(maker, "template/bins", `user:${guest.id}`, "editor");
  expect(await attempts()).toEqual([200, 200, 403, true]);

  expect((await guest.post("/api/templates", { key: "mine", name: "Mine", definition })).status).toBe(403);
  await t.admin.ok("DELETE", "/api/templates/bins");
  expect(await t.hub.relations.read({ object: `template:${made.id}` })).toEqual([]);
});

test("an admin finds out who, what and why", async () => {
  const t = await workshop();
  const { admin, maker } = t;
  const boss = await person(t, "boss", { role: "admin" });
  const why = async (slug, { id }) => {
    const { relation, chain } = await admin.ok("GET", `/api/access/printer/${slug}/people/${id}`);
    return [relation, ...chain.map((step) => `${step.user_name} ${step.relation} ${step.object_name}`)];
  };

  expect(await admin.ok("GET", "/api/access/printer/left/people")).toEqual([
    { user_id: boss.id, name: "boss", relation: "owner" },
    { user_id: maker.id, name: "maker", relation: "operator" },
  ]);
  const uses = await admin.ok("GET", `/api/admin/members/${maker.id}/access`);
  expect(uses.map(({ name, relation }) => `${name} ${relation}`)).toEqual([
    "office viewer",
    "right operator",
    "left operator",
    "Virtual printer viewer",
  ]);
  expect(await why("left", maker)).toEqual(["operator", "maker member Workshop", "Workshop operator left"]);
  expect(await why("left", boss)).toEqual(["owner", "boss admin Label Hub", "Label Hub organization left"]);
  expect(await why("office", maker)).toEqual(["viewer", "maker member Label Hub", "Everyone viewer office"]);
  await unshare(admin, "printer/office", "everyone");
  expect(await why("office", maker)).toEqual([null]);
});

test("every change of a grant is audited, and can be exported", async () => {
  const { admin, group } = await workshop();
  await share(admin, "printer/left", `group:${group.id}`, "operator");
  await admin.ok("DELETE", `/api/admin/groups/${group.id}`);

  const events = await admin.ok("GET", "/api/admin/audit?action=grant");
  expect(
    events
      .map(({ action, target_name, detail }) => `${action} ${detail.name} ${detail.relation} ${target_name}`)
      .sort(),
  ).toEqual([
    ...["Virtual printer", "left", "office", "right"].map((name) => `grant.created Everyone viewer ${name}`),
    "grant.created Workshop operator left",
    "grant.created Workshop operator right",
    "grant.created maker member Label Hub",
    "grant.created maker member Workshop",
    "grant.deleted Workshop operator left",
    "grant.deleted Workshop operator right",
    "grant.deleted maker member Workshop",
  ]);
  expect(
    String(await admin.ok("GET", "/api/admin/audit/export?action=grant"))
      .trim()
      .split("\r\n"),
  ).toHaveLength(12);
});

test("when the model cannot be asked, nobody gets to a printer", async () => {
  const { hub, admin, maker } = await workshop();
  for (const method of ["check", "listObjects"])
    vi.spyOn(hub.relations, method).mockRejectedValue(new Error("Broken"));
  for (const who of [admin, maker]) {
    expect((await who.print("No", { printer: "left" })).status).toBe(500);
    expect((await who.get("/api/jobs")).status).toBe(500);
  }
  expect(await hub.db.job.count()).toBe(0);
});
