import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, it } from "vitest";
import { fixtureKey, storedHub } from "#test/formats";
import { tempFolder, testHub } from "#test/hub";
import { codeOf, organization, person, share } from "#test/people";
import { onPostgres } from "#test/postgres";
import { sweepLabelData } from "./retention";
import { searchJobs } from "./search";
import { fold } from "../job-text";

const titles = async (client, query) =>
  (await client.ok("GET", `/api/jobs?${new URLSearchParams(query)}`)).map(({ title }) => title);

it("folds every case and form of a text alike, and leaves nothing that LIKE reads", () => {
  fc.assert(
    fc.property(fc.string({ unit: "grapheme" }), fc.string(), (wide, plain) => {
      const text = wide + plain;
      for (const form of [text.toLowerCase(), text.normalize("NFD"), text.normalize("NFKC")])
        expect(fold(form)).toBe(fold(text));
      expect(fold(text)).not.toMatch(/[%_\\\nA-Z]/);
    }),
    { seed: 1, numRuns: 500 },
  );
});

it("finds any part of a title or a value, in any case and form", async () => {
  const { admin } = await testHub();
  await admin.ok("POST", "/api/printers/virtual/pause");
  const long = `${"many words ".repeat(9)}needle`;
  const texts = [
    "Kürbissuppe",
    "Straße",
    "ΟΔΟΣΗΜΑΝΣΗ",
    "İzmir",
    "100% rye",
    "a_b",
    "axb",
    "C:\\tmp",
    "Two\nlines",
    long,
  ];
  for (const text of texts) expect((await admin.print(text)).status).toBe(202);
  await admin.ok("POST", "/api/print/table?template_id=text", "text\nFirst\nSecond\nÄpfel");

  const cases = {
    KÜRBIS: "Kürbissuppe",
    "u\u0308rbiss": "Kürbissuppe",
    STRASSE: "Straße",
    οδος: "ΟΔΟΣΗΜΑΝΣΗ",
    izmir: "İzmir",
    "%": "100% rye",
    100: "100% rye",
    ＲＹＥ: "100% rye",
    _: "a_b",
    a_b: "a_b",
    "\\": "C:\\tmp",
    " two lines ": "Two lines",
    NEEDLE: long.slice(0, 80),
    äPFEL: "First",
  };
  for (const [q, title] of Object.entries(cases)) expect(await titles(admin, { q }), q).toEqual([title]);
  for (const q of ["k%s", "first second", "' OR 1=1 --", "text"])
    expect(await titles(admin, { q }), q).toEqual([]);
  expect((await admin.get("/api/jobs?q=%00")).status).toBe(422);

  const [newest, next] = await admin.ok("GET", "/api/jobs?q=r&limit=2");
  expect(await titles(admin, { q: "r", limit: 1, before: newest.id })).toEqual([next.title]);
});

it("finds a label by the number that it was given, and by a line of several fields", async () => {
  const { admin } = await testHub();
  await admin.ok("POST", "/api/printers/virtual/pause");
  const tag = (item, copies) => ({ template_id: "gallery:asset-tag", data: { item }, options: { copies } });
  await admin.ok("POST", "/api/print/virtual/batch", { items: [tag("Laptop", 2), tag("Saw", 1)] });
  const flags = { template_id: "gallery:cable-flag", data: { name: "LAN", number: "101-110" } };
  await admin.ok("POST", "/api/print", flags);
  const lines = [{ text: "{{door}} {{pin}} {{@serial:doors}}" }];
  const definition = { schema_version: 1, layout: "flow", lines, fields: [{ name: "pin", secret: true }] };
  await admin.ok("POST", "/api/print", { definition, data: { door: "Gate", pin: "7391" } });

  const cases = {
    "a-00002": ["Laptop"],
    "00003": ["Saw"],
    "00004": [],
    "lan 104": ["LAN · 101-110"],
    7391: [],
  };
  for (const [q, found] of Object.entries(cases)) expect(await titles(admin, { q }), q).toEqual(found);
});

it("follows the filters, access and retention, in the list and in the export", async () => {
  const t = await testHub();
  await t.addPrinter("other");
  const [maker, stranger] = [await person(t, "maker"), await organization(t, "annex")];
  await share(t.admin, "printer/virtual", "members", "operator");
  const ids = [];
  for (const [by, text, printer] of [
    [maker, "=Drill()", "virtual"],
    [t.admin, "Drill; +bits", "other"],
  ])
    ids.push((await by.print(text, { printer })).body.job_id);
  for (const id of ids) await t.admin.until(id, { state: "done" });
  await t.hub.db.job.update({ where: { id: ids[0] }, data: { createdAt: "2026-01-05T12:00:00Z" } });
  const limited = await t.key("read", { allowed_printer_ids: [(await t.admin.job(ids[1])).printer_id] });

  async function expectFound(client, query, wanted) {
    const search = new URLSearchParams(query);
    const listed = await client.ok("GET", `/api/jobs?${search}`);
    const exported = parse(await client.ok("GET", `/api/jobs/export?${search}`), {
      columns: true,
      bom: true,
    });
    for (const jobs of [listed, exported]) expect(jobs.map(({ id }) => ids.indexOf(id))).toEqual(wanted);
    return exported;
  }
  const rows = await expectFound(t.admin, { q: "drill" }, [1, 0]);
  expect(rows).toMatchObject([{ title: "Drill;' +bits" }, { title: "'=Drill()", sent_by: "maker" }]);
  await expectFound(t.admin, { q: "drill", user_id: maker.id }, [0]);
  await expectFound(t.admin, { q: "drill", printer_id: "other" }, [1]);
  await expectFound(t.admin, { q: "drill", since: "2026-01-06T00:00:00Z" }, [1]);
  await expectFound(t.admin, { until: "2026-01-05T12:00:01Z" }, [0]);
  await expectFound(t.admin, { until: "2026-01-05T12:00:00Z" }, []);
  await expectFound(limited, { q: "drill" }, [1]);
  await expectFound(stranger, { q: "drill" }, []);
  expect(await codeOf(limited.get("/api/jobs/export?printer_id=virtual"))).toBe("printer_not_allowed");

  await t.admin.ok("PATCH", "/api/admin/settings", { retention: { label_data_days: 0 } });
  await sweepLabelData(t.hub);
  await expectFound(t.admin, { q: "drill" }, []);
  expect(await t.hub.db.jobText.count()).toBe(0);
});

it.skipIf(onPostgres)("finds the jobs that the first release stored", async () => {
  const t = await testHub({ folder: storedHub(tempFolder()) });
  const admin = t.as(fixtureKey("admin"));
  expect([await titles(admin, { q: "RILL" }), await titles(admin, { q: "image" })]).toEqual([
    ["Drill"],
    ["Image"],
  ]);
  const [{ id, editable }] = await admin.ok("GET", "/api/jobs?q=basil");
  expect([editable, await admin.ok("GET", `/api/jobs/${id}/content`)]).toMatchObject([
    true,
    { data: { text: "Basil" } },
  ]);
});

it("reads older jobs only as far back as a search needs, and misses none", async () => {
  const { hub, admin } = await testHub();
  const { job_id } = (await admin.print("Newest")).body;
  await admin.until(job_id, { state: "done" });
  const row = await hub.db.job.findUnique({ where: { id: job_id } });
  const ids = Array.from(
    { length: 250 },
    (_, at) => `00000000-0000-7000-8000-${String(at).padStart(12, "0")}`,
  );
  await hub.db.job.createMany({ data: ids.map((id, at) => ({ ...row, id, title: `Old ${at}` })) });
  await hub.db.organization.updateMany({ data: { unreadBefore: "g" } });
  const search = async (text, limit, before?) =>
    (await searchJobs(hub, { organizationId: "default", where: {}, text, limit, before })).map(
      ({ id }) => id,
    );

  expect(await search("old", 2)).toEqual([ids[249], ids[248]]);
  expect(await hub.db.jobText.count()).toBe(100);
  expect(await search("old", 1, ids[100])).toEqual([ids[99]]);
  expect(await search("old", 1000)).toEqual(ids.toReversed());
});
