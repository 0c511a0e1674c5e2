import { describe, expect, test } from "vitest";
import { desk } from "#test/desk";
import { FAULTS } from "@/printer/faults";

const LABELS = ["a", "b", "c", "d"];
const DONE = { state: "done", confirmed: true, labels_printed: 4, error_code: null };

/** Each with its code, its cause and its remedy. */
const TROUBLE = {
  "an open cover": ["printer_cover_open", (p) => p.setCover(true), (p) => p.setCover(false)],
  "a missing roll": ["tape_empty", (p) => p.load(null), (p) => p.load("62")],
  "a jam": ["printer_jam", (p) => p.setJam(true), (p) => p.setJam(false)],
  "a lost connection": ["printer_offline", (p) => p.setPower(false), (p) => p.setPower(true)],
};

describe.each(["usb", "snmp"])("over %s", (transport) => {
  test.each(Object.keys(TROUBLE))("a batch waits out %s, and says what for", async (name) => {
    const [code, cause, remedy] = TROUBLE[name];
    const { admin, emulator, batch, out, pages } = await desk(transport);
    cause(emulator);
    const id = await batch(LABELS);

    const waiting = await admin.until(id, { state: "queued", waiting_for: code, labels_printed: 0 });
    expect(waiting.error_message).toContain(FAULTS[code]);
    expect(await admin.ok("GET", "/api/printers/desk/status")).toMatchObject({
      online: code !== "printer_offline",
      errors: [code],
    });
    expect(pages).toEqual([]);
    remedy(emulator);
    await admin.until(id, DONE);
    expect(await out()).toEqual(LABELS);
  });

  test.each(["an open cover", "a missing roll"])("after %s in mid-batch the rest follows", async (name) => {
    const [code, cause, remedy] = TROUBLE[name];
    const { admin, emulator, batch, out, during } = await desk(transport);
    during(3, () => cause(emulator));
    const id = await batch(LABELS);

    await admin.until(id, { state: "queued", waiting_for: code, labels_printed: 2 });
    remedy(emulator);
    await admin.until(id, DONE);
    expect(await out()).toEqual(LABELS);
  });

  test.each([0, 2])("a roll that ends after %i labels is followed by the next", async (left) => {
    const { admin, emulator, batch, out } = await desk(transport);
    emulator.load("62", left);
    const id = await batch(LABELS);

    await admin.until(id, { state: "queued", waiting_for: "tape_empty", labels_printed: left });
    emulator.load("62");
    await admin.until(id, DONE);
    expect(await out()).toEqual(LABELS);
  });

  test.each(["a jam", "a lost connection"])(
    "%s in mid-label interrupts until somebody asks",
    async (name) => {
      const [code, cause, remedy] = TROUBLE[name];
      const {
        admin,
        emulator,
        batch,
        out,
        during,
        after,
        code: print,
      } = await desk(transport, { labelMs: 1000 });
      during(3, () => after(300, () => cause(emulator)));
      const id = await batch(LABELS);

      const job = await admin.until(id, { state: "interrupted", error_code: code, labels_printed: 2 });
      expect(job).toMatchObject({ confirmed: false, error_message: expect.stringContaining("label 3 of 4") });
      remedy(emulator);
      await admin.until(await print("next"), { state: "done" });
      expect(await out()).toEqual(["a", "b", "next"]);

      await admin.ok("POST", `/api/jobs/${id}/resume`);
      await admin.until(id, DONE);
      expect(await out()).toEqual(["a", "b", "next", "c", "d"]);
    },
  );

  test("a batch stays on its roll when another is put in, and holds up no other job", async () => {
    const { admin, emulator, batch, out, during, code, pages } = await desk(transport);
    during(3, () => emulator.load("29"));
    const id = await batch(LABELS);

    // On the network the held label meets the new roll, and the printer shows an error until it is cleared.
    await admin.until(id, { waiting_for: "tape_mismatch" });
    for (const open of [true, false]) emulator.setCover(open);
    await admin.until(id, { state: "paused", waiting_for: "tape_mismatch", labels_printed: 2 });
    await admin.until(await code("other"), { state: "done", media: "29" });
    emulator.load("62");
    await admin.until(id, DONE);
    expect(await out()).toEqual(["a", "b", "other", "c", "d"]);
    expect(pages.map(({ medium }) => medium.id)).toEqual(["62", "62", "29", "62", "62"]);
  });

  test("a cooling pause shows, and the batch stays one printer job", async () => {
    const { admin, batch, out, hold, pages } = await desk(transport);
    const cooling = hold(2);
    const id = await batch(LABELS);

    await expect.poll(() => admin.ok("GET", "/api/printers/desk/status")).toMatchObject({ cooling: true });
    expect(await admin.job(id)).toMatchObject({ state: "printing", labels_printed: 1, confirmed: false });
    cooling.release();
    await admin.until(id, DONE);
    expect(await out()).toEqual(LABELS);
    expect(pages.map(({ last }) => last)).toEqual([false, false, false, true]);
  });
});

describe.each([
  ["editorLite", "editor_lite_mode"],
  ["permissionDenied", "permission_denied"],
  ["busy", "device_busy"],
])("a USB printer that comes back with %s", (flag, code) => {
  function replug({ emulator, trouble }) {
    trouble[flag] = true;
    emulator.setPower(false);
    emulator.setPower(true);
  }

  test("keeps a batch waiting", async () => {
    const printer = await desk("usb", { model: "QL-810W" });
    replug(printer);
    const id = await printer.batch(LABELS);

    await printer.admin.until(id, { state: "queued", waiting_for: code });
    printer.trouble[flag] = false;
    await printer.admin.until(id, DONE);
    expect(await printer.out()).toEqual(LABELS);
  });

  test("in mid-batch interrupts it", async () => {
    const printer = await desk("usb", { model: "QL-810W" });
    printer.during(3, () => replug(printer));
    const id = await printer.batch(LABELS);

    await printer.admin.until(id, { state: "interrupted", labels_printed: 2 });
    await expect.poll(printer.refresh).toMatchObject({ errors: [code] });
    expect(await printer.out()).toEqual(["a", "b"]);
  });
});

describe("without SNMP", () => {
  test("a job prints on the configured roll, and is done but not confirmed", async () => {
    const { admin, batch, out, refresh } = await desk("tcp");
    await admin.until(await batch(LABELS), { ...DONE, confirmed: false, media: "62" });
    await expect.poll(out).toEqual(LABELS);
    expect(await refresh()).toMatchObject({ online: true, reported: false, media: "62" });
  });

  test("a job waits for a printer that is off", async () => {
    const { admin, emulator, batch, out } = await desk("tcp");
    emulator.setPower(false);
    const id = await batch(LABELS);
    await admin.until(id, { state: "queued", waiting_for: "printer_offline" });
    emulator.setPower(true);
    await admin.until(id, { ...DONE, confirmed: false });
    await expect.poll(out).toEqual(LABELS);
  });

  test("a connection lost in mid-batch interrupts it, and what was sent is not called printed", async () => {
    const { admin, emulator, batch, during, out } = await desk("tcp");
    during(2, () => emulator.setPower(false));
    const job = await admin.until(await batch(LABELS), {
      state: "interrupted",
      error_code: "printer_offline",
    });
    expect(job.error_message).toContain("were sent, but the printer has not confirmed");
    expect(await out()).toEqual(["a"]);
  });
});

test("a stuck printer delays no other", async () => {
  const { admin, code, hold } = await desk("snmp");
  const stuck = hold(1);
  const id = await code("stuck");
  await stuck.reached();

  await admin.until((await admin.print("Basil", { printer: "virtual" })).body.job_id, { state: "done" });
  expect(await admin.job(id)).toMatchObject({ state: "printing" });
  stuck.release();
});

test.each(["usb", "snmp"])(
  "one device added twice over %s counts each label for its own job",
  async (transport) => {
    const { admin, addPrinter, connection, code, out } = await desk(transport, { labelMs: 500 });
    await addPrinter("twin", {
      connection: transport === "usb" ? { type: "usb", serial: "000G1Z234567" } : connection,
    });
    const ids = await Promise.all(LABELS.map((text, i) => code(text, { printer: i % 2 ? "twin" : "desk" })));
    for (const id of ids) await admin.until(id, { state: "done", confirmed: true });
    expect((await out()).sort()).toEqual(LABELS);
  },
);
