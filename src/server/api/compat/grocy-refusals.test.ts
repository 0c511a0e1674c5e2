import { expect, test } from "vitest";
import { testHub } from "#test/hub";
import { INVENTORIES, TOKEN } from "#test/inventories";
import { codeOf } from "#test/people";
import { standIn } from "#test/stand-ins";

const RICE = { product: "Rice", grocycode: "grcy:p:1" };

async function setUp(limits = {}, env = {}) {
  const t = await testHub({ env });
  const key = await t.key("print", limits);
  const send = (more, as = key) => as.post("/api/webhook/grocy", { ...RICE, ...more });
  /** The job of a call that has to be accepted. */
  async function hook(more, as) {
    const { status, body } = await send(more, as);
    expect(status, JSON.stringify(body)).toBe(202);
    return t.admin.job(body.job_id);
  }
  const template = (key, text, more) =>
    t.admin.ok("POST", "/api/templates", {
      key,
      name: key,
      definition: { schema_version: 1, layout: "flow", lines: [{ text }] },
      ...more,
    });
  return { ...t, grocy: key, send, hook, template };
}

test("a label that cannot be drawn or placed is a failed job that says why", async () => {
  const { hook, template, grocy, admin } = await setUp();
  await template("note", "{{stock_entry.note}}");
  await template("tape", "{{name}}", { media: "tze-12" });
  await admin.ok("POST", "/api/printers", {
    slug: "dots",
    name: "Dots",
    connection: { type: "virtual" },
    model: "QL-820NWB",
    media: "d12",
  });
  for (const [more, error_code, words] of [
    [{ template_id: "gone" }, "template_not_found", "no such template"],
    [{ template_id: "note" }, "validation_error", "needs a value for stock_entry.note"],
    [
      { template_id: "note", stock_entry: { note: "x".repeat(4001) } },
      "validation_error",
      "stock_entry.note",
    ],
    [{ template_id: "note", stock_entry: { note: "\0" } }, "validation_error", "not text"],
    [{ template_id: "tape" }, "validation_error", "does not take"],
    [{ printer: "dots", product: "Rice ".repeat(100) }, "label_does_not_fit", "12"],
    [{ printer: "gone" }, "printer_not_found", "no such printer"],
    [{ printer: "a\0" }, "validation_error", "printer"],
    [{ printer: ["virtual"] }, "validation_error", "printer"],
    [{ copies: "many" }, "validation_error", "copies"],
    [{ copies: 101 }, "validation_error", "copies"],
    [{ product: "Rice\0\ud800" }, "validation_error", "not text"],
    [{ product: "", grocycode: "Rice" }, "validation_error", "product"],
  ]) {
    expect(await hook({ printer: "virtual", ...more })).toMatchObject({
      ...{ state: "failed", error_code, labels_printed: 0, api_key_id: grocy.id },
      error_message: expect.stringContaining(words),
      title: expect.stringContaining("Rice"),
    });
  }
});

test("a label for another roll waits for it", async () => {
  const { hook, template } = await setUp();
  await template("narrow", "{{name}}", { media: "29" });
  expect(await hook({ template_id: "narrow" })).toMatchObject({
    state: "paused",
    waiting_for: "tape_mismatch",
  });
});

test("with no printer to choose, or none left, the job shows where the key could print", async () => {
  const { hook, admin, addPrinter, key } = await setUp();
  const [one, two] = [await addPrinter("one"), await addPrinter("two")];
  await addPrinter("other");
  const [both, single] = [
    await key("print", { allowed_printer_ids: [one.id, two.id] }),
    await key("print", { allowed_printer_ids: [one.id] }),
  ];
  expect(await hook({}, both)).toMatchObject({
    state: "failed",
    printer_id: two.id,
    error_message: expect.stringContaining("no default"),
  });
  for (const slug of ["one", "other"]) await admin.ok("DELETE", `/api/printers/${slug}`);
  expect(await hook({ printer: "one" }, single)).toMatchObject({
    error_code: "printer_not_found",
    printer_id: one.id,
  });
});

test("a label that finds the queue full can be printed again later", async () => {
  const { hook, admin } = await setUp({}, { MAX_WAITING_JOBS: 1 });
  await admin.ok("POST", "/api/printers/virtual/pause");
  const [first, second] = [await hook(), await hook({ product: "Beans", copies: 2 })];
  expect([first.state, second.state, second.error_code]).toEqual(["queued", "failed", "queue_full"]);
  await admin.ok("POST", "/api/printers/virtual/resume");
  await admin.until(first.id, { state: "done" });
  const again = await admin.ok("POST", `/api/jobs/${second.id}/retry`);
  await admin.until(again.id, { state: "done", labels_printed: 2, title: "Beans · grcy:p:1" });
});

test.for([
  { daily_label_quota: 1 },
  { rate_limit_per_minute: 1 },
  { request_limit: { count: 1, window_seconds: 3600 } },
])("past %o the job fails, and the key has no way to print it", async (limits) => {
  const { hook, admin, grocy } = await setUp(limits);
  await admin.until((await hook()).id, { state: "done" });
  const { id, ...job } = await hook();
  expect(job).toMatchObject({ state: "failed", error_code: "rate_limit_exceeded", template_id: "grocy" });
  expect(await codeOf(grocy.post(`/api/jobs/${id}/retry`))).toBe("rate_limit_exceeded");
  expect(await codeOf(admin.post(`/api/jobs/${id}/resume`))).toBe("invalid_state");
  await admin.until((await admin.ok("POST", `/api/jobs/${id}/retry`)).id, {
    state: "done",
    labels_printed: 1,
  });
});

test("a script's look-up on the same route still gets its errors", async () => {
  const { admin, grocy } = await setUp({ rate_limit_per_minute: 3 });
  const look = (product_id) => codeOf(grocy.post("/api/webhook/grocy", { product_id }));
  expect(await look(13)).toBe("integration_not_set_up");
  const app = await standIn((request) => (request.url.endsWith("/15") ? [500] : INVENTORIES.grocy(request)));
  await admin.ok("PUT", "/api/admin/integrations/grocy", { url: app.url, token: TOKEN });
  expect([await look(14), await look(15), await look(13)]).toEqual([
    "item_not_found",
    "integration_lookup_failed",
    "rate_limit_exceeded",
  ]);
  expect(app.requests.filter(({ url }) => url.endsWith("/13"))).toEqual([]);
});

test("a flood of refusals is answered, but writes only so many jobs", async () => {
  const { send, hook, admin, grocy } = await setUp({ rate_limit_per_minute: 1 });
  await admin.until((await hook()).id, { state: "done" });
  const answers = [];
  for (let sent = 0; sent < 120; sent++) answers.push(await send());
  expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([202]));
  expect(new Set(answers.map(({ body }) => body.job_id)).size).toBeLessThan(105);
  const jobs = await admin.ok("GET", `/api/jobs?state=failed&limit=200&api_key_id=${grocy.id}`);
  expect(new Set(jobs.map(({ id }) => id))).toEqual(new Set(answers.map(({ body }) => body.job_id)));
  expect(jobs[0].error_message).toContain("not all are listed");
});

test("a call that is not authorised is refused and leaves no job, also past a limit", async () => {
  const { send, key, anonymous, admin, addPrinter } = await setUp();
  await addPrinter("office");
  const reader = await key("read", { request_limit: { count: 1, window_seconds: 3600 } });
  const limited = await key("print", { allowed_printer_ids: ["virtual"], rate_limit_per_minute: 1 });
  for (let round = 0; round < 2; round++) {
    expect(await codeOf(send({}, anonymous))).toBe("missing_credentials");
    expect(await codeOf(send({}, reader))).toBe("insufficient_scope");
    expect(await codeOf(send({ printer: "office", template_id: "gone" }, limited))).toBe(
      "printer_not_allowed",
    );
  }
  expect(await admin.ok("GET", "/api/jobs")).toEqual([]);
});
