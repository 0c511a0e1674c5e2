import { expect, it } from "vitest";
import { driverFor, finished, print } from "#test/drivers";
import { quickRig } from "#test/rig";
import { findUsbPrinters, remedyFor } from "../families";
import { openUsb, systemUsb } from "../transports/usb";
import { Command } from "./protocol";

const rig = (options?) => quickRig("usb", options);

it("takes no block left over from an earlier job for an answer", async () => {
  const printer = rig();
  await printer.emulator.receive(Uint8Array.from(Command.statusRequest));
  printer.emulator.setCover(true);
  printer.emulator.setCover(false);
  printer.emulator.load("29");
  expect(await driverFor(printer).readStatus()).toMatchObject({ mediumId: "29", faults: [] });
});

it("polls with the status request alone", async () => {
  const printer = rig();
  const driver = driverFor(printer);
  await driver.readStatus();
  printer.socket.written = [];
  await driver.readStatus();
  expect([...Buffer.concat(printer.socket.written)]).toEqual(Command.statusRequest);
});

it("resets a printer that was left in mid-command", async () => {
  const printer = rig();
  await printer.emulator.receive(Uint8Array.of(...Command.ptLine, 0xf4, 0x01));
  expect(await print(driverFor(printer), 1)).toEqual(finished(1));
});

it("keeps writing to a slow printer for longer than the stall limit", async () => {
  const printer = rig();
  const begin = async () => Boolean((printer.emulator.habits.readDelayMs = 10_000));
  expect(await print(driverFor(printer), 1, { begin })).toEqual(finished(1));
});

it("is in doubt when the printer falls silent", async () => {
  const printer = rig({ labelMs: 1000 });
  printer.during(1, () => (printer.emulator.powered = false));
  expect(await print(driverFor(printer), 2)).toEqual({
    end: "in_doubt",
    fault: "printer_offline",
    confirmations: [],
  });
});

it.each([0, 1, 2])(
  "counts no label that it called completed and lost at the roll's end, after %i",
  async (left) => {
    const printer = rig({ labelMs: 1000 });
    printer.emulator.labelsLeft = left;
    expect(await print(driverFor(printer), 3)).toEqual({
      ...finished(left),
      end: "blocked",
      fault: "tape_empty",
    });
  },
);

it.each([
  ["with the next one waiting is sent again", 2, "blocked"],
  ["that is the last may be whole", 1, "in_doubt"],
])("a label that still moves when the cover opens, %s", async (_, count, end) => {
  const printer = rig({ labelMs: 1000 });
  printer.during(1, () => printer.after(900, () => printer.emulator.setCover(true)));
  expect(await print(driverFor(printer), count)).toEqual({
    end,
    fault: "printer_cover_open",
    confirmations: [],
  });
});

it("asks a printer that pushes no status, and claims no more than that it is at rest", async () => {
  const printer = rig({ pushesStatus: false, reportsEarly: false, labelMs: 4000 });
  expect(await print(driverFor(printer), 3)).toEqual(finished(3, false));
  expect(printer.pages).toHaveLength(3);
});

it("learns by asking that the roll has ended", async () => {
  const printer = rig({ pushesStatus: false, labelMs: 500 });
  printer.emulator.labelsLeft = 1;
  expect(await print(driverFor(printer), 3)).toEqual({
    end: "blocked",
    fault: "tape_empty",
    confirmations: [false],
  });
});

it("takes the printer from no other program, so a job goes on while doctor looks", async () => {
  const printer = rig({ labelMs: 500 });
  let seen;
  printer.during(2, () => (seen = driverFor(printer).readStatus()));
  expect(await print(driverFor(printer), 3)).toEqual(finished(3));
  expect(await seen).toMatchObject({ faults: ["device_busy"] });
});

it("leaves usblp alone while somebody prints through it", async () => {
  const printer = rig();
  printer.trouble.nodeInUse = true;
  expect(await driverFor(printer).readStatus()).toMatchObject({ faults: ["device_busy"] });
  expect(printer.socket.holder).toBe("usblp");
});

it.each(["read", "write"])("gives the printer back to usblp when it is closed during a %s", async (call) => {
  const { wiring, socket, clock } = rig({ readDelayMs: 1000 });
  const port = await openUsb((await wiring.usb())[0], wiring.kernel);
  const pending = port[call](new Uint8Array(1));
  await port.close();
  await pending;
  await clock.wait(1);
  expect(socket.holder).toBe("usblp");
});

it.each([
  ["unsupported_model", { productId: 0x20df }, /model/],
  ["usb_driver_missing", { claimError: "incompatible driver is installed for this interface" }, /WinUSB/],
  ["device_reserved", { claimError: "could not open interface for exclusive access" }, /macOS/],
])("does not call a printer absent that is %s", async (fault, state, words) => {
  const printer = rig();
  Object.assign(printer.socket, state);
  expect(await driverFor(printer).readStatus()).toMatchObject({ faults: [fault] });
  expect([remedyFor(fault, null), printer.socket.written]).toEqual([expect.stringMatching(words), []]);
});

it("finds attached printers, also in Editor Lite mode or of an unknown model, but no office printer", async () => {
  const { wiring, trouble, socket } = rig({ model: "QL-700" });
  expect(await findUsbPrinters(wiring.usb)).toEqual([
    { modelId: "QL-700", serial: "000G1Z234567", fault: null },
  ]);
  trouble.editorLite = true;
  expect(await findUsbPrinters(wiring.usb)).toMatchObject([{ modelId: "QL-700", fault: "editor_lite_mode" }]);
  socket.productId = 0x224a;
  expect(await findUsbPrinters(wiring.usb)).toMatchObject([
    { modelId: "PT-9999", fault: "unsupported_model" },
  ]);
  socket.productId = 0x0042;
  expect(await findUsbPrinters(wiring.usb)).toEqual([]);
});

it("opens no printer with another serial number", async () => {
  const driver = driverFor({ ...rig(), connection: { type: "usb", serial: "other" } });
  expect(await driver.readStatus()).toMatchObject({ online: false, faults: ["printer_offline"] });
});

it("lists devices without failing, whether or not the machine has a bus", async () => {
  expect(await systemUsb()).toBeInstanceOf(Array);
});
