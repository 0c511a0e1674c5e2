import { expect, onTestFinished, test, vi } from "vitest";
import { bitmapOf, scan } from "#test/bitmaps";
import { testHub } from "#test/hub";
import { codeOf, person, share } from "#test/people";
import { printingHub } from "#test/printing-hub";

const coded = (value) => ({ schema_version: 1, layout: "flow", code: { symbology: "code128", value } });

async function numbering(value = "{{@serial:assets|000}}", options) {
  const hub = await (options ? testHub(options) : printingHub());
  const { admin } = hub;
  if (!options)
    await admin.ok("POST", "/api/templates", { key: "tag", name: "Tag", definition: coded(value) });
  const request = (more) => ({ printer: "virtual", template_id: "tag", ...more });
  const print = async (more, headers) =>
    (await admin.ok("POST", "/api/print", request(more), headers)).job_id;
  const read = async (job, label = 1) =>
    (await scan(await bitmapOf(await admin.ok("GET", `/api/jobs/${job}/image?label=${label}`))))[0];
  return { ...hub, request, print, read, counters: () => admin.ok("GET", "/api/counters") };
}

test("every label gets its own number, copies too, and a reprint keeps them", async () => {
  const { admin, pictures, print, read, counters } = await numbering();

  const job = await print({ printer: "office", options: { copies: 3 } });
  await admin.until(job, { state: "done" });
  await admin.until((await admin.ok("POST", `/api/jobs/${job}/retry`)).id, { state: "done" });

  expect((await Promise.all(pictures().map(scan))).flat()).toEqual([
    "001",
    "002",
    "003",
    "001",
    "002",
    "003",
  ]);
  expect(await read(job, 3)).toBe("003");
  expect(await counters()).toEqual([{ name: "assets", next: 4 }]);
});

test("no number repeats among requests at once, or after a restart", async () => {
  const first = await numbering();
  await first.admin.ok("POST", "/api/printers/virtual/pause");
  const jobs = await Promise.all(Array.from({ length: 8 }, () => first.print()));
  await first.stop();

  const second = await numbering(undefined, { folder: first.folder, env: { BOOTSTRAP_KEY: first.adminKey } });
  jobs.push(await second.print());
  expect((await Promise.all(jobs.map((job) => second.read(job)))).map(Number).sort()).toEqual([
    1, 2, 3, 4, 5, 6, 7, 8, 9,
  ]);
});

test("a repeated request, a refused one and a preview take no number", async () => {
  const { admin, key, request, print, counters } = await numbering("{{@serial}}{{note}}");
  const data = { note: "" };
  const repeats = await Promise.all([1, 2, 3].map(() => print({ data }, { "idempotency-key": "once" })));
  expect(new Set(repeats).size).toBe(1);

  expect((await admin.post("/api/print", request({ data: { note: "ö" } }))).status).toBe(422);
  const limited = await key("print", { daily_label_quota: 1 });
  expect(
    (await limited.post("/api/print", request({ data, options: { copies: 2 } }))).status,
  ).toBeGreaterThan(400);
  const preview = await admin.ok("POST", "/api/render/preview", request({ data }));

  expect(await scan(await bitmapOf(preview))).toEqual(["2"]);
  expect(await counters()).toEqual([{ name: "default", next: 2 }]);
});

test("the rows of a table and the items of a batch are numbered in order, and a dry run is not", async () => {
  const { admin, read, counters } = await numbering("{{item}}{{@serial}}");
  const send = (query) =>
    admin.ok("POST", `/api/print/table?printer=virtual&template_id=tag&${query}`, "item,copies\nA,2\nB,1\n");
  await send("dry_run=true");
  expect(await counters()).toEqual([]);

  const { job_id } = await send("copies=2");
  const labels = await Promise.all([1, 2, 3, 4, 5, 6].map((label) => read(job_id, label)));
  expect(labels).toEqual(["A1", "A2", "A3", "A4", "B5", "B6"]);

  const items = ["C", "D"].map((item) => ({ template_id: "tag", data: { item } }));
  const { job_ids } = await admin.ok("POST", "/api/print/virtual/batch", { items });
  expect(await Promise.all(job_ids.map((job) => read(job)))).toEqual(["C7", "D8"]);
});

test("a counter moves forward and never back", async () => {
  const { admin, print, read } = await numbering();
  const move = (next) => admin.call("PUT", "/api/counters/assets", { next });
  expect((await move(5_000_000_000)).body).toEqual({ name: "assets", next: 5_000_000_000 });
  expect(await read(await print())).toBe("5000000000");
  expect(await move(5_000_000_000)).toMatchObject({
    status: 409,
    body: { error_detail: { next: 5_000_000_001 } },
  });
  expect(await admin.ok("GET", "/api/admin/audit")).toContainEqual(
    expect.objectContaining({ action: "counter.advanced" }),
  );
});

test("a counter is moved only by whoever may edit every template that takes from it", async () => {
  const t = await numbering();
  const member = await person(t, "member");
  const move = (name) => codeOf(member.call("PUT", `/api/counters/${name}`, { next: 500 }));
  await member.ok("POST", "/api/templates", {
    key: "own",
    name: "Own",
    definition: coded("{{@serial:own}}{{@serial:assets}}"),
  });
  expect([await move("own"), await move("assets")]).toEqual([200, "template_not_allowed"]);
  expect(await t.counters()).toEqual([{ name: "own", next: 500 }]);

  await share(t.admin, "template/tag", `user:${member.id}`, "editor");
  expect(await move("assets")).toBe(200);
});

test("a job prints the date on which it was accepted, however late", async () => {
  const { admin, pictures, print } = await numbering("{{@date+90d}}");
  await admin.ok("POST", "/api/printers/office/pause");
  onTestFinished(() => void vi.useRealTimers());
  const year = new Date().getFullYear() + 1;
  vi.useFakeTimers({ toFake: ["Date"], shouldAdvanceTime: true, now: new Date(year, 5, 1, 23, 50) });

  const job = await print({ printer: "office" });
  vi.setSystemTime(new Date(year, 5, 3));
  await admin.ok("POST", "/api/printers/office/resume");
  await admin.until(job, { state: "done" });

  expect(await scan(pictures()[0])).toEqual([`${year}-08-30`]);
});
