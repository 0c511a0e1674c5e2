import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { bitmapOf, sameBitmap } from "#test/bitmaps";
import { desk } from "#test/desk";
import { testHub } from "#test/hub";
import { rig } from "#test/rig";
import { BROTHER_MODELS } from "@/printer/brother/models";
import { MODELS } from "@/printer/families";
import { FAULTS } from "@/printer/faults";
import { pngOf } from "../rolls/picture";
import { connection as connectionSchema } from "./schemas";

test("a new hub has a virtual printer, whose roll and cover can be handled", async () => {
  const { admin } = await testHub();
  expect(await admin.ok("GET", "/api/printers")).toMatchObject([
    { slug: "virtual", model: "QL-820NWB", media: "62" },
  ]);
  const handle = (changes) => admin.ok("PATCH", "/api/printers/virtual/virtual", changes);
  expect(await handle({ media: null })).toMatchObject({ errors: ["tape_empty"] });
  expect(await handle({ media: "29x90", cover_open: true })).toMatchObject({
    errors: ["printer_cover_open"],
  });
  const { job_id } = (await admin.print("Basil")).body;
  await admin.until(job_id, { waiting_for: "printer_cover_open" });
  await handle({ cover_open: false });

  await admin.until(job_id, { state: "done", confirmed: true, media: "29x90" });
  expect(await admin.ok("GET", "/api/printers/virtual/tape")).toMatchObject({ id: "29x90", form: "die-cut" });
  const [label] = await admin.ok("GET", "/api/printers/virtual/virtual/output");
  const drawn = await admin.ok("GET", `/api/jobs/${job_id}/image`);
  expect(sameBitmap(await bitmapOf(pngOf(label)), await bitmapOf(drawn))).toBe(true);
});

test("a virtual printer of any model starts with a roll", async () => {
  const { addPrinter, admin } = await testHub();
  for (const { id, series } of BROTHER_MODELS) {
    expect((await addPrinter("one", { model: id })).status).toMatchObject({
      media: series === "PT" ? "tze-12" : "62",
      errors: [],
    });
    await admin.ok("DELETE", "/api/printers/one");
  }
  expect(await admin.ok("PATCH", "/api/printers/virtual", { model: "pt-p750w" })).toMatchObject({
    model: "PT-P750W",
    media: "tze-12",
  });
});

test("what a printer reports wins over its settings", async () => {
  const { admin } = await desk("snmp", { model: "PT-P750W", medium: "tze-24" });
  expect(await admin.ok("PATCH", "/api/printers/desk", { model: "QL-700", media: "62" })).toMatchObject({
    model: "PT-P750W",
    media: "tze-24",
    status: { reported: true, tape_colour: "white", ink_colour: "black" },
  });
});

test("a USB printer is found", async () => {
  const { admin } = await desk("usb");
  expect(await admin.ok("GET", "/api/usb-printers")).toEqual([
    { model: "QL-820NWB", serial: "000G1Z234567", supported: true, message: null },
  ]);
});

test("removing a printer cancels its jobs, keeps their record and frees its slug", async () => {
  const { admin, addPrinter, batch, code, hold, out } = await desk("usb");
  const first = hold(1);
  const running = await batch(["a", "b"]);
  await first.reached();
  const waiting = await code("c");

  expect((await admin.delete("/api/printers/desk")).status).toBe(204);
  first.release();
  await admin.until(running, { state: "cancelled", labels_printed: 1, printer_name: "desk" });
  expect(await admin.job(waiting)).toMatchObject({ state: "cancelled" });
  expect(await out()).toEqual(["a"]);
  expect((await admin.get("/api/printers/desk")).body.error_code).toBe("printer_not_found");
  expect(await addPrinter("desk")).toMatchObject({ slug: "desk", queue_depth: 0 });
});

test("waiting jobs follow a printer to its new address", async () => {
  const { admin, emulator, code } = await desk("tcp");
  const moved = rig("tcp");
  emulator.setPower(false);
  const id = await code("a");
  await admin.until(id, { waiting_for: "printer_offline" });
  await admin.ok("PATCH", "/api/printers/desk", { connection: moved.connection });
  await admin.until(id, { state: "done" });
  await expect.poll(() => moved.pages).toHaveLength(1);
});

test("a job that names no printer goes to the only one or the default, and is otherwise refused", async () => {
  const { admin, addPrinter } = await testHub();
  expect((await admin.print("a")).status).toBe(202);
  const { id } = await addPrinter("second");
  expect(await admin.print("a")).toMatchObject({ status: 422, body: { error_detail: { field: "printer" } } });
  await admin.ok("PATCH", "/api/printers/virtual", { is_default: true });
  await admin.ok("PATCH", `/api/printers/${id}`, { is_default: true, name: "Second" });
  expect((await admin.print("a")).body.printer_id).toBe(id);
  expect((await admin.ok("GET", "/api/printers")).map((one) => one.is_default)).toEqual([true, false]);
});

test("bad settings are refused with the field named", async () => {
  const { admin } = await testHub();
  const { connection } = rig("tcp");
  for (const [more, field] of [
    [{ slug: "virtual" }, "slug"],
    [{ model: "QL-1" }, "model"],
    [{ model: "QL-700", media: "tze-12" }, "media"],
    [{ connection }, "model"],
    [{ connection, model: "QL-700" }, "media"],
  ]) {
    const printer = { slug: "new", name: "New", connection: { type: "virtual" }, ...more };
    expect((await admin.post("/api/printers", printer)).body.error_detail.field).toBe(field);
  }
});

test("a connection is a usblp node or a bare host, and an overlong host is not examined", () => {
  const issues = (given) => connectionSchema.safeParse(given).error?.issues.length ?? 0;
  expect(issues({ type: "device", path: "/dev/usb/lp0" })).toBe(0);
  expect(issues({ type: "device", path: "/dev/usb/lp0/../other" })).toBe(1);
  expect(issues({ type: "tcp", host: "http://printer.example.com" })).toBe(1);
  // The pattern for names takes quadratic time.
  expect(issues({ type: "tcp", host: `${"a".repeat(300)}!` })).toBe(1);
});

test("the SNMP community is kept across edits, and never shown", async () => {
  const { admin, addPrinter, hub, logs } = await testHub();
  const { connection } = rig("snmp");
  const secret = { ...connection, snmp: { ...connection.snmp, community: "s3cret-community" } };
  const shown = [
    await addPrinter("office", { connection: secret }),
    await admin.ok("PATCH", "/api/printers/office", { connection: secret }),
    await admin.ok("PATCH", "/api/printers/office", { connection }),
    await admin.ok("GET", "/api/printers"),
    await admin.ok("GET", "/api/admin/audit"),
    logs,
  ];
  expect(JSON.stringify(shown)).not.toContain("s3cret");
  expect((await hub.db.printer.findFirst({ where: { slug: "office" } })).connection).toEqual(secret);
});

test("the udev rule that a refused USB printer points at covers every model", () => {
  const [file] = /deploy\/\S+\.rules/.exec(FAULTS.permission_denied);
  const rules = [...readFileSync(file, "utf8").matchAll(/\{idVendor\}=="(\w+)".*\{idProduct\}=="([^"]+)"/g)];
  const vendors = { Brother: "04f9", DYMO: "0922", Zebra: "0a5f" };
  for (const { id, make, usbId = 0x0120 } of MODELS) {
    const product = usbId.toString(16).padStart(4, "0");
    const fitting = rules.filter(
      ([, vendor, glob]) =>
        vendor === vendors[make] && new RegExp(`^${glob.replaceAll("?", ".")}$`).test(product),
    );
    expect(fitting, id).toHaveLength(2);
  }
});
