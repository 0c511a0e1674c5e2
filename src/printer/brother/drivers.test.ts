import { describe, expect, it, onTestFinished } from "vitest";
import { rig } from "#test/rig";
import { blankBitmap } from "@/bitmap/bitmap";
import { DEFAULT_TIMING } from "../driver";
import { createDriver, findUsbPrinters } from "../families";
import { systemUsb } from "../transports/usb";
import { Command } from "./protocol";

function driverFor({ connection, usb, lookup }, timing = {}) {
  const driver = createDriver({
    connection,
    usb,
    lookup,
    modelId: null,
    mediumId: null,
    timing: { ...DEFAULT_TIMING, ...timing },
  });
  onTestFinished(() => driver.close());
  return driver;
}

async function print(driver, count, { stopAfter = Infinity } = {}) {
  const confirmations = [];
  await driver.readStatus();
  const outcome = await driver.print({
    modelId: "QL-820NWB",
    mediumId: "62",
    cut: { autoCut: true, halfCut: false, chain: false },
    count,
    label: async () => ({ bitmap: blankBitmap(696, 300), direction: "across", feedScale: 1 }),
    begin: async () => true,
    stopRequested: () => confirmations.length >= stopAfter,
    onPrinted: async (confirmed) => void confirmations.push(confirmed),
    onStatus() {},
  });
  return { ...outcome, confirmations };
}

describe.each(["usb", "snmp"])("over %s", (transport) => {
  it("reads model and roll", async () => {
    const driver = driverFor(await rig(transport, { medium: "62red" }));
    expect(await driver.readStatus()).toMatchObject({
      online: true,
      reported: true,
      modelId: "QL-820NWB",
      mediumId: "62red",
    });
  });

  it("confirms each label of a batch, which is one printer job", async () => {
    const printer = await rig(transport);
    expect(await print(driverFor(printer), 3)).toEqual({
      end: "finished",
      confirmations: [true, true, true],
    });
    expect(printer.pages.map(({ first, last }) => [first, last])).toEqual([
      [true, false],
      [false, false],
      [false, true],
    ]);
  });

  it("waits out a cooling pause that is longer than the stall limit", async () => {
    const printer = await rig(transport);
    printer.during(2, () => {
      printer.emulator.setCooling(true);
      setTimeout(() => printer.emulator.setCooling(false), 1500);
    });
    expect(await print(driverFor(printer, { stall: 700 }), 3)).toEqual({
      end: "finished",
      confirmations: [true, true, true],
    });
  });

  it("stops between labels and leaves the printer ready for the next job", async () => {
    const printer = await rig(transport);
    const driver = driverFor(printer);
    expect(await print(driver, 5, { stopAfter: 2 })).toEqual({ end: "stopped", confirmations: [true, true] });
    expect((await print(driver, 1)).end).toBe("finished");
    expect(printer).toMatchObject({ pages: { length: 3 }, refusals: [] });
  });

  it("reports a job for another roll as not printed", async () => {
    const printer = await rig(transport, { medium: "29" });
    expect(await print(driverFor(printer), 1)).toEqual({
      end: "blocked",
      fault: "tape_mismatch",
      confirmations: [],
    });
  });
});

describe("over USB", () => {
  it("takes no block left over from an earlier job for an answer", async () => {
    const printer = await rig("usb");
    await printer.emulator.receive(Uint8Array.from(Command.statusRequest));
    printer.emulator.setCover(true);
    printer.emulator.setCover(false);
    printer.emulator.load("29");
    expect(await driverFor(printer).readStatus()).toMatchObject({ mediumId: "29", faults: [] });
  });

  it("keeps writing to a slow printer for longer than the stall limit", async () => {
    const printer = await rig("usb");
    printer.emulator.readDelayMs = 120;
    expect(await print(driverFor(printer, { stall: 900 }), 1)).toEqual({
      end: "finished",
      confirmations: [true],
    });
  });

  it("is in doubt when the printer falls silent", async () => {
    const printer = await rig("usb", { labelMs: 1500 });
    expect(await print(driverFor(printer, { stall: 200 }), 2)).toEqual({
      end: "in_doubt",
      fault: "printer_offline",
      confirmations: [],
    });
  });

  it("finds attached printers, also in Editor Lite mode", async () => {
    const printer = await rig("usb", { model: "QL-700" });
    expect(await findUsbPrinters(printer.usb)).toEqual([
      { modelId: "QL-700", serial: "000G1Z234567", fault: null },
    ]);
    printer.trouble.editorLite = true;
    expect(await findUsbPrinters(printer.usb)).toMatchObject([
      { modelId: "QL-700", fault: "editor_lite_mode" },
    ]);
  });

  it("opens no printer with another serial number", async () => {
    const driver = driverFor({ ...(await rig("usb")), connection: { type: "usb", serial: "other" } });
    expect(await driver.readStatus()).toMatchObject({ online: false, faults: ["printer_offline"] });
  });

  it("lists devices without failing, whether or not the machine has a bus", async () => {
    expect(await systemUsb()).toBeInstanceOf(Array);
  });
});

describe("over the network", () => {
  it("reaches a printer's name only where the given look-up leads", async () => {
    const printer = await rig("snmp");
    const connection = { ...printer.connection, host: "localhost" };
    const statusWith = (lookup) => driverFor({ ...printer, connection, lookup }).readStatus();
    const leading = (host, options, done) => done(null, [{ address: "127.0.0.1", family: 4 }]);
    const refusing = (host, options, done) => done(new Error("Not called"), []);
    expect(await statusWith(leading)).toMatchObject({ online: true, reported: true });
    expect(await statusWith(refusing)).toMatchObject({ online: false, reported: false });
  });

  it("counts printing phases where the printer has no page counter", async () => {
    const printer = await rig("snmp", { pageCounter: false, labelMs: 600 });
    expect(await print(driverFor(printer), 2)).toEqual({ end: "finished", confirmations: [true, true] });
  });

  it("claims only to have sent labels that it could not follow", async () => {
    const printer = await rig("snmp", { pageCounter: false });
    expect(await print(driverFor(printer, { printStart: 300 }), 3)).toEqual({
      end: "finished",
      confirmations: [false, false, false],
    });
    await expect.poll(() => printer.pages.length).toBe(3);
  });

  it("is in doubt about a label cut short by a fault, where no counter says otherwise", async () => {
    const printer = await rig("snmp", { pageCounter: false, labelMs: 50 });
    printer.during(1, () => printer.emulator.setCover(true));
    expect(await print(driverFor(printer), 1)).toMatchObject({
      end: "in_doubt",
      fault: "printer_cover_open",
    });
  });

  it("does not confirm a label that was dropped between two looks", async () => {
    const printer = await rig("snmp", { labelMs: 100 });
    printer.during(2, () =>
      setTimeout(() => [true, false].forEach((open) => printer.emulator.setCover(open)), 60),
    );
    expect(await print(driverFor(printer, { printStart: 500 }), 3)).toMatchObject({
      end: "in_doubt",
      confirmations: [true],
    });
  });

  it("closes a stopped job with a last page when nothing is reported", async () => {
    const printer = await rig("tcp");
    expect(await print(driverFor(printer), 5, { stopAfter: 2 })).toEqual({
      end: "stopped",
      confirmations: [false, false, false],
    });
    expect(printer.pages.map(({ last }) => last)).toEqual([false, false, true]);
  });

  it("does not take a printer that has just woken up for one without SNMP", async () => {
    const printer = await rig("snmp");
    const driver = driverFor(printer, { snmpReply: 300 });
    printer.emulator.setPower(false);
    await driver.readStatus();
    // Between the last SNMP request, which gets no answer, and the connection.
    setTimeout(() => printer.emulator.setPower(true), 450);
    await driver.readStatus();
    expect(await print(driver, 1)).toEqual({ end: "finished", confirmations: [true] });
  });

  it("asks again at once after a printer has been silent on SNMP", async () => {
    const printer = await rig("snmp");
    const driver = driverFor(printer, { snmpReply: 300 });
    await driver.readStatus();
    printer.emulator.powered = false;
    expect(await driver.readStatus()).toMatchObject({ online: true, reported: false });
    printer.emulator.powered = true;
    expect(await driver.readStatus()).toMatchObject({ reported: true });
  });

  it("prints unconfirmed when SNMP is on in the hub and off in the printer", async () => {
    const printer = await rig("snmp");
    printer.connection.snmp.community = "wrong";
    const driver = driverFor(printer, { snmpReply: 30 });
    expect(await driver.readStatus()).toMatchObject({ online: true, reported: false });
    expect(await print(driver, 1)).toEqual({ end: "finished", confirmations: [false] });
  });
});
