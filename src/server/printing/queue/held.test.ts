import { expect, test } from "vitest";
import { desk } from "#test/desk";
import { testHub } from "#test/hub";

const LABELS = ["a", "b", "c"];
const WAITING = { state: "queued", waiting_for: "printer_cover_open", labels_printed: 1 };

/** A batch whose second label arrived as the cover opened. */
async function heldBatch(options?) {
  const t = await desk("snmp", { labelMs: 500, resumeMs: 2000, ...options });
  t.onArrival(2, () => t.emulator.setCover(true));
  return { ...t, id: await t.batch(LABELS) };
}

test.each([false, true])(
  "each label comes out once, if the printer loses the held one: %s",
  async (losesPages) => {
    const { admin, id, emulator, out, code } = await heldBatch({ losesPages });
    await admin.until(id, WAITING);
    const urgent = await code("urgent", { priority: 9 });
    emulator.setCover(false);
    await admin.until(id, { state: "done", confirmed: true });
    await admin.until(urgent, { state: "done", confirmed: true });
    expect(await out()).toEqual(losesPages ? ["a", "urgent", "b", "c"] : [...LABELS, "urgent"]);
  },
);

test("without a counter the job is interrupted", async () => {
  const { admin, id, emulator, out } = await heldBatch({ pageCounter: false });
  await admin.until(id, { state: "interrupted", error_code: "printer_cover_open", labels_printed: 1 });
  emulator.setCover(false);
  await expect.poll(out).toEqual(["a", "b"]);
});

test("a pause lets the held label count", async () => {
  const { admin, id, emulator, out } = await heldBatch();
  await admin.until(id, WAITING);
  await admin.ok("POST", "/api/printers/desk/pause");
  emulator.setCover(false);
  await admin.until(id, { waiting_for: "printer_paused", labels_printed: 2 });
  expect(await out()).toEqual(["a", "b"]);
});

test("cancelling says that the held label will still come out, and the next job does not count it", async () => {
  const { admin, id, emulator, out, code } = await heldBatch();
  await admin.until(id, WAITING);
  expect(await admin.ok("POST", `/api/jobs/${id}/cancel`)).toMatchObject({
    state: "cancelled",
    error_message: expect.stringContaining("Label 2 of 3 is in the printer"),
  });
  const next = await code("next");
  emulator.setCover(false);
  await admin.until(next, { state: "done", confirmed: true });
  expect(await out()).toEqual(["a", "b", "next"]);
});

test("a hub that stops leaves the held label to a person", async () => {
  const { admin, id, folder, stop, adminKey } = await heldBatch();
  await admin.until(id, WAITING);
  await stop();
  expect(await (await testHub({ folder })).as(adminKey).job(id)).toMatchObject({
    state: "interrupted",
    error_message: expect.stringContaining("Label 2 of 3 is in the printer"),
  });
});

test("a printer that takes a job and prints nothing is found out, also after an edit and a restart", async () => {
  const { admin, code, emulator, folder, stop, adminKey } = await desk("snmp");
  await admin.until(await code("a"), { state: "done" });
  await admin.ok("PATCH", "/api/printers/desk", { media: null });
  await stop();
  emulator.habits.templateMode = true;
  const again = (await testHub({ folder })).as(adminKey);
  await again.until((await again.print("b")).body.job_id, {
    state: "interrupted",
    error_code: "nothing_printed",
    labels_printed: 0,
    error_message: expect.stringContaining("Template"),
  });
});
