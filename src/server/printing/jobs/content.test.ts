import { expect, it } from "vitest";
import { testHub } from "#test/hub";
import { codeOf, person, share } from "#test/people";
import { standIn } from "#test/stand-ins";

const SECRET = "hunter2hunter2";
const wifi = (password) => ({
  schema_version: 1,
  layout: "flow",
  lines: [{ text: "{{password}}" }, { text: "{{network}}" }],
  fields: [{ name: "password", ...password }],
});
const addTemplate = (by, key, definition) => by.ok("POST", "/api/templates", { key, name: key, definition });

it("answers what prints a label anew: of a template, of one that is gone, and of a table's row", async () => {
  const { admin } = await testHub();
  const contentOf = ({ job_id }, query = "") => admin.get(`/api/jobs/${job_id}/content${query}`);
  const { id, definition } = await addTemplate(admin, "door", wifi({}));
  const request = { template_id: "door", data: { network: "Guest", password: 12 }, options: { copies: 2 } };
  const printed = await admin.ok("POST", "/api/print", request);
  const { body } = await contentOf(printed);
  expect(body).toEqual({ ...request, options: expect.objectContaining({ copies: 2 }) });
  expect((await admin.post("/api/print", body)).status).toBe(202);
  await admin.ok("DELETE", `/api/templates/${id}`);
  await addTemplate(admin, "door", wifi({ label: "Another" }));
  expect((await contentOf(printed)).body).toEqual({ ...body, template_id: null, definition });

  const table = await admin.ok("POST", "/api/print/table?template_id=text&copies=2", "text\nOne\nTwo");
  expect((await contentOf(table, "?label=3")).body.data).toEqual({ text: "Two" });
  expect(await codeOf(contentOf(table, "?label=5"))).toBe("validation_error");
  const feed = await admin.ok("POST", "/api/printers/virtual/feed", {});
  expect(await codeOf(contentOf(feed))).toBe("invalid_state");
  const jobs = await Promise.all([printed, table, feed].map(({ job_id }) => admin.job(job_id)));
  expect(jobs.map(({ editable }) => editable)).toEqual([true, false, false]);
});

it("answers a sequence as it was given, and keeps the password of a Wi-Fi code secret unasked", async () => {
  const { admin } = await testHub();
  async function printed(text, fields, data) {
    const definition = { schema_version: 1, layout: "flow", lines: [{ text }], fields };
    const { job_id } = await admin.ok("POST", "/api/print", { definition, data });
    const content = await admin.ok("GET", `/api/jobs/${job_id}/content`);
    expect([content.data, (await admin.post("/api/print", content)).status]).toEqual([data, 202]);
    return admin.job(job_id);
  }
  expect(await printed("{{port}}", [{ name: "port", sequence: true }], { port: "1-3" })).toMatchObject({
    title: "1-3",
    label_count: 3,
    editable: true,
  });
  expect(await printed("{{@wifi:net,key}}", [], { net: "Guest", key: SECRET })).toMatchObject({
    title: "Guest",
    secret: true,
  });
});

it("names a label that is only a date, an icon or a serial number", async () => {
  const { admin } = await testHub();
  const lines = (...texts) => texts.map((text) => ({ text }));
  for (const [parts, title] of [
    [{ lines: lines("{{text}}", "{{@date|[Opened] YYYY}}") }, expect.stringMatching(/^Opened \d{4}$/)],
    [{ lines: lines("Box {{@serial:boxes|000}}") }, "Box 001"],
    [{ lines: lines("Box {{@serial:boxes|000}}") }, "Box 002"],
    [{ lines: lines("{{text}}"), icon: "paw-print" }, "paw-print"],
    [{ lines: lines("{{text}}", "{{@date}}"), fields: [{ name: "text", secret: true }] }, "Secret label"],
  ]) {
    const definition = { schema_version: 1, layout: "flow", ...parts };
    const { job_id } = await admin.ok("POST", "/api/print", { definition, data: { text: "" } });
    expect((await admin.job(job_id)).title).toEqual(title);
  }
});

it("offers nothing to print again for a refused job that has no label", async () => {
  const { admin } = await testHub();
  const call = { product: "Rice", grocycode: "grcy:p:1", template_id: "gone", template: "gone" };
  const { job_id } = await admin.ok("POST", "/api/webhook/grocy", call);
  expect(await admin.ok("GET", "/api/jobs?q=rice")).toMatchObject([
    { id: job_id, error_code: "template_not_found", label_data_kept: false, editable: false },
  ]);
});

it("keeps a secret to its sender and admins, whichever way it was printed and is asked for", async () => {
  const t = await testHub();
  const [sender, other, owner] = [
    await person(t, "sender"),
    await person(t, "other"),
    await person(t, "owner", { role: "admin" }),
  ];
  const [key, reader] = [await t.key("print"), await t.key("read")];
  await share(t.admin, "printer/virtual", "members", "operator");
  await addTemplate(t.admin, "wifi", wifi({ secret: true, default: SECRET }));
  const { url } = await standIn(() => [200]);
  await t.admin.ok("POST", "/api/admin/webhooks", { url, events: ["job.done"] });
  const events = [];
  t.hub.events.subscribe((event) => events.push(event));

  const label = { template_id: "wifi", data: { network: "Guest", password: SECRET, pasword: SECRET } };
  const { job_id: id } = await sender.ok("POST", "/api/print", label);
  await sender.until(id, { state: "done" });
  await sender.ok("POST", `/api/jobs/${id}/retry`, {});
  await sender.ok("POST", "/api/print", { template_id: "wifi", data: { network: "Guest" } });
  await sender.ok("POST", "/api/print/table?template_id=wifi", `network,password\nGuest,x\nStaff,${SECRET}`);
  const batch = await key.ok("POST", "/api/print/virtual/batch", { items: [label] });
  await other.until((await other.print("Open")).body.job_id, { state: "done" });

  expect((await other.ok("GET", "/api/jobs?q=guest")).map(({ title }) => title)).toEqual(
    Array(5).fill("Guest"),
  );
  expect(await t.admin.ok("GET", "/api/jobs?q=hunter")).toEqual([]);
  const paths = [
    "/api/jobs",
    "/api/jobs/export",
    `/jobs/${id}`,
    `/api/batches/${batch.batch_id}`,
    "/api/admin/audit",
  ];
  const said = [events, t.logs, await t.hub.db.webhookDelivery.findMany(), await t.hub.db.jobText.findMany()];
  for (const path of paths) said.push([await (await t.admin.raw("GET", path)).text()]);
  for (const path of ["", "/wifi", "/wifi/export"])
    said.push([await reader.ok("GET", `/api/templates${path}`)]);
  const call = {
    jsonrpc: "2.0",
    id: 1,
    method: "tools/call",
    params: { name: "list_templates", arguments: {} },
  };
  const mcp = await t.admin.ok("POST", "/api/mcp", call, { accept: "application/json, text/event-stream" });
  said.push(mcp.result.structuredContent.templates);
  for (const one of said)
    expect([one.length > 0, JSON.stringify(one)]).toEqual([true, expect.not.stringContaining(SECRET)]);

  const outcomes = async (client, job) => [
    (await client.job(job)).withheld,
    (await client.get(`/api/jobs/${job}/content`)).status,
    (await client.get(`/api/jobs/${job}/image`)).status,
  ];
  for (const client of [sender, owner, t.admin])
    expect(await outcomes(client, id)).toEqual([false, 200, 200]);
  for (const client of [other, key, reader]) expect(await outcomes(client, id)).toEqual([true, 403, 403]);
  expect(await outcomes(key, batch.job_ids[0])).toEqual([false, 200, 200]);
  expect(await outcomes(reader, batch.job_ids[0])).toEqual([true, 403, 403]);
  expect((await other.post(`/api/jobs/${id}/retry`, {})).status).toBe(403);

  const output = async (client, limit = 10) =>
    (await client.ok("GET", `/api/printers/virtual/virtual/output?limit=${limit}`)).map(
      ({ number }) => number,
    );
  expect([await output(other), await output(key), await output(sender)]).toEqual([
    [7],
    [7, 6],
    [7, 5, 4, 3, 2, 1],
  ]);

  await sender.until((await sender.ok("POST", "/api/print", label)).job_id, { state: "done" });
  expect(await output(other, 1)).toEqual([7]);

  const failed = { state: "failed", errorCode: "validation_error", errorMessage: `Cannot hold ${SECRET}` };
  await t.hub.db.job.update({ where: { id }, data: failed });
  expect(JSON.stringify(await other.job(id))).not.toContain(SECRET);
  expect((await sender.job(id)).error_message).toContain(SECRET);
  expect((await other.post(`/api/jobs/${id}/resume`, { from_label: 1 })).status).toBe(403);
});

it("hides a field in past jobs too when it is made secret", async () => {
  const t = await testHub();
  const reader = await t.key("read");
  await addTemplate(t.admin, "wifi", { ...wifi({}), fields: [] });
  const data = { network: "Guest", password: SECRET };
  const { job_id } = await t.admin.ok("POST", "/api/print", { template_id: "wifi", data });
  await t.admin.until(job_id, { state: "done", title: `${SECRET} · Guest` });

  await t.admin.ok("PATCH", "/api/templates/wifi", { key: "renamed", definition: wifi({ secret: true }) });
  expect(await reader.job(job_id)).toMatchObject({ title: "Guest", withheld: true });
  expect(await reader.ok("GET", "/api/jobs?q=hunter")).toEqual([]);
  expect(await t.admin.ok("POST", `/api/jobs/${job_id}/retry`, {})).toMatchObject({
    title: "Guest",
    secret: true,
  });
});

it.each(["WIFI:T:WPA;S:Home;P:hunter2\\;hunter2;;", "wifi:P:hunter2hunter2;S:Home;;"])(
  "a Wi-Fi code that is typed out, %s, is as secret as the field for it",
  async (qr_payload) => {
    const { admin, key } = await testHub();
    const data = { primary_id: "Guests", title: "Scan", qr_payload };
    const { job_id } = await admin.ok("POST", "/api/print", { template_id: "qr_two_lines", data });
    const other = await key("print");
    const job = await other.ok("GET", `/api/jobs/${job_id}`);
    expect(job).toMatchObject({ secret: true, withheld: true, title: expect.stringContaining("S:Home") });
    expect(JSON.stringify(job)).not.toContain("hunter2");
    expect(await admin.ok("GET", "/api/jobs?q=hunter2")).toEqual([]);
    expect((await other.get(`/api/jobs/${job_id}/content`)).status).toBe(403);
  },
);
