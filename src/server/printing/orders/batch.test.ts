import { expect, test } from "vitest";
import { bitmapOf, sameBitmap } from "#test/bitmaps";
import { testHub } from "#test/hub";
import { rig } from "#test/rig";

const item = (text, more) => ({ template_id: "text", data: { text }, ...more });
const ROUTE = "/api/print/office/batch";

async function batchHub(printer, env) {
  const running = await testHub({ env });
  const emulated = rig("snmp", printer);
  await running.addPrinter("office", { connection: emulated.connection });
  async function finished(id) {
    await expect
      .poll(async () => (await running.admin.get(`/api/batches/${id}`)).body.summary.all_terminal)
      .toBe(true);
    return running.admin.ok("GET", `/api/batches/${id}`);
  }
  return { ...running, ...emulated, finished };
}

test("a batch prints its items in order, once however often it is sent", async () => {
  const { admin, pictures, finished } = await batchHub();
  const items = [item("Basil"), item("Sage", { options: { copies: 2 } }), item("Thyme")];
  const send = (body) => admin.post(ROUTE, body, { "Idempotency-Key": "herbs" });
  const [{ status, body }, twin] = await Promise.all([send({ items }), send({ items })]);
  expect([status, twin.body]).toEqual([202, body]);
  expect((await send({ items: items.slice(1) })).body.error_code).toBe("idempotency_key_reused");

  const batch = await finished(body.batch_id);
  expect(batch).toMatchObject({
    printer_id: body.printer_id,
    created_by: "bootstrap-admin",
    summary: { total: 3, done: 3, queued: 0 },
  });
  expect(batch.jobs.map(({ id, title }) => [id, title])).toEqual(
    items.map(({ data }, at) => [body.job_ids[at], data.text]),
  );
  expect(pictures()).toHaveLength(4);
  for (const [at, text] of ["Basil", "Sage", "Sage", "Thyme"].entries()) {
    const preview = await admin.ok("POST", "/api/render/preview", item(text, { printer: "office" }));
    expect(sameBitmap(pictures()[at], await bitmapOf(preview))).toBe(true);
  }
});

test("one bad item, a spent quota or a full queue rejects the lot", async () => {
  const { admin, key } = await batchHub(undefined, { MAX_WAITING_JOBS: 3 });
  const sender = await key("print", { daily_label_quota: 2 });
  const refusal = async (body, client = admin) => (await client.post(ROUTE, body)).body;
  expect(await refusal({ items: [item("a"), { template_id: "text" }] })).toMatchObject({
    status: 422,
    error_message: expect.stringMatching(/^items\.1: /),
    error_detail: { item: 1, field: "text" },
  });
  expect((await refusal({ items: [item("a"), { template_id: "none" }] })).error_code).toBe(
    "template_not_found",
  );
  expect((await refusal({ items: [item("a")], printer_slug: "hall" })).status).toBe(400);
  expect((await refusal({ items: [] })).status).toBe(422);
  expect((await refusal({ items: Array(501).fill(item("a")) })).status).toBe(422);
  expect((await refusal({ items: Array(4).fill(item("a")) })).error_code).toBe("queue_full");
  expect((await refusal({ items: Array(3).fill(item("a")) }, sender)).error_detail.limit).toBe(
    "daily_label_quota",
  );
  expect(await admin.ok("GET", "/api/jobs")).toEqual([]);
  expect((await refusal({ items: Array(2).fill(item("a")) }, sender)).job_ids).toHaveLength(2);
  expect((await refusal({ items: [item("a")] }, sender)).error_detail.remaining).toBe(0);
});

test("on tape, only the last label that prints is fed out", async () => {
  const { admin, pages, finished } = await batchHub({ model: "PT-P750W", medium: "tze-12" });
  await admin.post("/api/printers/office/pause");
  const { batch_id, job_ids } = await admin.ok("POST", ROUTE, {
    items: [..."abcd"].map((text) => item(text)),
    half_cut_override: true,
  });
  await admin.ok("POST", `/api/jobs/${job_ids[3]}/cancel`);
  await admin.post("/api/printers/office/resume");
  expect((await finished(batch_id)).summary).toMatchObject({ done: 3, cancelled: 1 });
  expect(pages.map(({ cutAtEnd }) => cutAtEnd)).toEqual([false, false, true]);
  expect(pages.every(({ halfCut, autoCut }) => halfCut && !autoCut)).toBe(true);
});

test.each([
  ["lacks a field", { template_id: "qr_two_lines", data: { title: "Saw" } }],
  ["has a character without a font", item("\u{10FFFD}")],
  ["does not fit", item("word ".repeat(390).replaceAll(" ", "\n"))],
])("among many items of several kinds, the one that %s is named", async (_, bad) => {
  const { admin } = await batchHub({ medium: "62x29" });
  const items = Array.from({ length: 40 }, (_, at) =>
    at % 3
      ? item(`Jar ${at}`)
      : { template_id: "qr_two_lines", data: { primary_id: at, title: "Saw", qr_payload: `saw-${at}` } },
  );
  const sequence = { template_id: "gallery:sequence", data: { number: "1-5" } };
  const { body } = await admin.post(ROUTE, { items: [sequence, sequence, ...items.with(27, bad)] });
  expect(body).toMatchObject({ status: 422, error_detail: { item: 29 } });
  expect(await admin.ok("GET", "/api/jobs")).toEqual([]);
});

test("a batch's jobs are stored as Prisma would store them, whatever their text", async () => {
  const { hub, admin } = await batchHub();
  await admin.post("/api/printers/office/pause");
  const texts = ["007", "1e3", "null", '{"a":1}', "it's \\u0041 \\", "Größe 🌿"];
  const { job_ids } = await admin.ok("POST", ROUTE, { items: texts.map((text) => item(text)) });
  for (const [at, id] of job_ids.entries()) {
    const { createdAt } = await hub.db.job.findUniqueOrThrow({ where: { id } });
    const where = { id, createdAt, secret: false };
    const { title, content } = await hub.db.job.findFirstOrThrow({ where, include: { content: true } });
    expect([title, content.document.rows]).toEqual([texts[at], [{ text: texts[at] }]]);
  }
});
