import { describe, expect, test } from "vitest";
import { desk } from "#test/desk";
import { testHub } from "#test/hub";

const LABELS = ["a", "b", "c", "d"];
const refusal = ({ status, body }) => [status, body.error_code];

describe.each(["usb", "snmp"])("a running batch over %s", (transport) => {
  test("stops at the next label when it is cancelled", async () => {
    const { admin, batch, hold, code, out, refusals } = await desk(transport);
    const second = hold(2);
    const id = await batch(LABELS);
    await second.reached();

    expect(await admin.ok("POST", `/api/jobs/${id}/cancel`)).toMatchObject({ cancel_requested: true });
    second.release();
    await admin.until(id, { state: "cancelled", labels_printed: 2, confirmed: false });
    await admin.until(await code("next"), { state: "done" });
    expect([await out(), refusals]).toEqual([["a", "b", "next"], []]);
  });

  test("stops at the next label when the queue is paused, and goes on from there", async () => {
    const { admin, batch, hold, out } = await desk(transport);
    const second = hold(2);
    const id = await batch(LABELS);
    await second.reached();

    expect((await admin.post("/api/printers/desk/pause")).status).toBe(204);
    second.release();
    await admin.until(id, { state: "queued", waiting_for: "printer_paused", labels_printed: 2 });
    expect((await admin.post("/api/printers/desk/resume")).status).toBe(204);
    await admin.until(id, { state: "done", confirmed: true });
    expect(await out()).toEqual(LABELS);
  });
});

test("higher priority prints first, and equals in the order they came", async () => {
  const { admin, code, out } = await desk("usb");
  await admin.ok("POST", "/api/printers/desk/pause");
  const ids = [];
  for (const [text, priority] of Object.entries({ low: -1, one: 0, two: 0, high: 5, moved: 0 }))
    ids.push(await code(text, { priority }));
  await admin.ok("PATCH", `/api/jobs/${ids[4]}`, { priority: 9 });

  const order = ["moved", "high", "one", "two", "low"];
  expect((await admin.ok("GET", "/api/printers/desk/queue")).map(({ title }) => title)).toEqual(order);
  await admin.ok("POST", "/api/printers/desk/resume");
  await admin.until(ids[0], { state: "done" });
  expect(await out()).toEqual(order);
});

test("clearing a queue cancels what waits, and lets the running job finish", async () => {
  const { admin, code, hold, out } = await desk("usb");
  const first = hold(1);
  const running = await code("running");
  await first.reached();
  const waiting = [await code("queued"), await code("paused", { media: "29", on_tape_mismatch: "queue" })];

  expect((await admin.post("/api/printers/desk/queue/clear")).status).toBe(204);
  first.release();
  await admin.until(running, { state: "done" });
  for (const id of waiting) expect(await admin.job(id)).toMatchObject({ state: "cancelled" });
  expect(await out()).toEqual(["running"]);
});

test("a retry is a new, whole job of whoever asked", async () => {
  const { admin, key, batch, out, during, emulator } = await desk("usb");
  during(2, () => emulator.setJam(true));
  const id = await batch(["a", "b"]);
  await admin.until(id, { state: "interrupted" });
  emulator.setJam(false);

  const other = await key("print");
  const { status, body } = await other.from("192.168.1.9").post(`/api/jobs/${id}/retry`);
  expect([status, body]).toMatchObject([
    201,
    { retry_of: id, api_key_id: other.id, source_ip: "192.168.1.9" },
  ]);
  await admin.until(body.id, { state: "done" });
  expect(await out()).toEqual(["a", "a", "b"]);
  expect(await admin.job(id)).toMatchObject({ state: "interrupted", labels_printed: 1 });
});

test("resuming past a label that the printer never reported leaves the job unconfirmed", async () => {
  const { admin, batch, out, during, emulator } = await desk("usb");
  during(2, () => emulator.setJam(true));
  const id = await batch(LABELS);
  await admin.until(id, { state: "interrupted" });
  emulator.setJam(false);

  expect((await admin.post(`/api/jobs/${id}/resume`, { from_label: 5 })).status).toBe(422);
  await admin.ok("POST", `/api/jobs/${id}/resume`, { from_label: 3 });
  await admin.until(id, { state: "done", confirmed: false });
  expect(await out()).toEqual(["a", "c", "d"]);
});

test("a job refuses what its state does not allow", async () => {
  const { admin } = await testHub();
  const done = (await admin.print("done")).body.job_id;
  await admin.until(done, { state: "done" });
  await admin.ok("POST", "/api/printers/virtual/pause");
  const queued = (await admin.print("queued")).body.job_id;

  for (const path of [`${done}/cancel`, `${done}/resume`, `${queued}/retry`, `${queued}/resume`])
    expect(refusal(await admin.post(`/api/jobs/${path}`))).toEqual([409, "invalid_state"]);
  expect(await admin.ok("POST", `/api/jobs/${queued}/cancel`)).toMatchObject({ state: "cancelled" });
});

test("a full queue refuses, also when requests race, and only for that printer", async () => {
  const { admin, addPrinter } = await testHub({ env: { MAX_WAITING_JOBS: 2 } });
  await admin.ok("POST", "/api/printers/virtual/pause");
  const answers = await Promise.all(LABELS.map((text) => admin.print(text)));

  expect(answers.map(({ status }) => status).sort()).toEqual([202, 202, 429, 429]);
  const { body, headers } = answers.find(({ status }) => status === 429);
  expect(body).toMatchObject({ error_code: "queue_full", error_detail: { limit: 2 } });
  expect(headers.get("retry-after")).toBe("30");
  await addPrinter("other");
  expect((await admin.print("e", { printer: "other" })).status).toBe(202);
});

test("jobs are listed newest first, filtered and paged", async () => {
  const { admin } = await testHub();
  await admin.ok("POST", "/api/printers/virtual/pause");
  const ids = [];
  for (const text of LABELS) ids.push((await admin.print(text)).body.job_id);
  await admin.ok("POST", `/api/jobs/${ids[1]}/cancel`);

  const titles = async (query) => (await admin.ok("GET", `/api/jobs?${query}`)).map(({ title }) => title);
  expect(await titles("limit=2")).toEqual(["d", "c"]);
  expect(await titles(`before=${ids[2]}`)).toEqual(["b", "a"]);
  expect(await titles("state=cancelled&printer_id=virtual")).toEqual(["b"]);
});

describe.each(["usb", "snmp"])("a wrong roll over %s", (transport) => {
  test("is refused with both rolls named, unless it was changed a moment ago", async () => {
    const { admin, emulator } = await desk(transport);
    expect(await admin.print("Basil", { media: "29" })).toMatchObject({
      status: 409,
      body: { error_code: "tape_mismatch", error_detail: { expected: "29", loaded: "62" } },
    });
    expect(await admin.ok("GET", "/api/jobs")).toEqual([]);
    emulator.load("29");
    expect((await admin.print("Basil", { media: "29" })).status).toBe(202);
  });

  test("is waited for on request, while other jobs pass", async () => {
    const { admin, emulator, code, out } = await desk(transport);
    const id = await code("narrow", { media: "29", on_tape_mismatch: "queue" });
    await admin.until(await code("wide"), { state: "done" });
    expect(await admin.job(id)).toMatchObject({ state: "paused", waiting_for: "tape_mismatch" });
    emulator.load("29");
    await admin.until(id, { state: "done", media: "29" });
    expect(await out()).toEqual(["wide", "narrow"]);
  });
});

test("a roll changed after acceptance pauses the job, which can be told to use it", async () => {
  const { admin, emulator, code, refresh } = await desk("usb");
  await admin.ok("POST", "/api/printers/desk/pause");
  const id = await code("a", { media: "62" });
  emulator.load("29");
  await refresh();
  await admin.ok("POST", "/api/printers/desk/resume");

  await admin.until(id, { state: "paused", error_code: "tape_mismatch" });
  await admin.ok("POST", `/api/jobs/${id}/resume`, { use_loaded_media: true });
  await admin.until(id, { state: "done", media: "29" });
});

test("a label that no longer fits after a roll change waits for the roll it was accepted for", async () => {
  const { admin, emulator, code, refresh } = await desk("usb");
  await admin.ok("POST", "/api/printers/desk/pause");
  const id = await code("x".repeat(400));
  emulator.load("d12");
  await refresh();
  await admin.ok("POST", "/api/printers/desk/resume");

  await admin.until(id, { state: "paused", waiting_for: "tape_mismatch" });
  emulator.load("62");
  await admin.until(id, { state: "done", media: "62" });
});
