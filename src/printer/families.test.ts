import { readFileSync } from "node:fs";
import { matchesGlob } from "node:path";
import { expect, test, vi } from "vitest";
import { driverFor } from "#test/drivers";
import { quickRig } from "#test/rig";
import { VENDORS } from "#test/simulated/usb";
import { findUsbPrinters, MODELS, recognisePrinter } from "./families";

const ONE_OF_EACH = ["QL-820NWB", "ZPL-203", "LW-450", "LW-550", "LM-PnP"];

test.for(ONE_OF_EACH)(
  "a %s on USB is found, and gets no byte from another protocol's driver",
  async (model) => {
    const printer = quickRig("usb", { model });
    expect(await findUsbPrinters(printer.wiring.usb)).toMatchObject([{ modelId: model, fault: null }]);
    const others = [...ONE_OF_EACH, ...(model === "QL-820NWB" ? [] : [null])].filter((id) => id !== model);
    for (const modelId of others) {
      for (const serial of [undefined, "000G1Z234567"]) {
        const driver = driverFor({ ...printer, connection: { type: "usb", serial } }, { modelId });
        expect((await driver.readStatus()).faults, modelId).toHaveLength(1);
      }
    }
    expect(printer.socket.written).toEqual([]);
  },
);

test.for(["ZPL-203", "LW-550"])(
  "a %s on the network gets no byte while its model is unknown",
  async (model) => {
    const printer = quickRig("tcp", { model });
    const receive = vi.spyOn(printer.emulator, "receive");
    const { host, port } = printer.connection;
    const driver = driverFor({ ...printer, connection: { type: "tcp", host, port, snmp: { port } } });
    expect(await driver.readStatus()).toMatchObject({ online: true, reported: false, modelId: null });
    expect(receive).not.toHaveBeenCalled();
  },
);

test.for([
  ["MANUFACTURER:Zebra Technologies ;COMMAND SET:ZPL;MODEL:ZTC ZD621-203dpi ZPL;", "Zebra", "ZPL-203"],
  ["MFG:Zebra Technologies;CMD:ZPL;MDL:ZTC GX430t;", "Zebra", "ZPL-300"],
  ["MFG:Zebra Technologies;CMD:ZPL;MDL:ZTC ZT610-600dpi ZPL;", "Zebra", null],
  ["MFG:Zebra;CMD:EPL;MDL:LP2844;", "Zebra", null],
  ["MFG:TSC;CMD:TSPL,ZPL;MDL:TE200;", "Zebra", "ZPL-203"],
  ["MFG:DYMO;CMD: ;MDL:LabelWriter 450 Turbo;", "DYMO", "LW-450-Turbo"],
  ["MFG:DYMO;MDL:DYMO Label Writer 5XL;", "DYMO", "LW-5XL"],
  ["MFG:DYMO;MDL:LabelWriter 4500;", "DYMO", null],
  ["MFG:Rollo;CMD:TSPL;MDL:X1038;", undefined, undefined],
])("%s is a %s, model %s", ([deviceId, make, modelId]) => {
  const found = recognisePrinter({ deviceId });
  expect([found?.make, found?.modelId]).toEqual([make, modelId]);
});

test("the udev rules open every model's device and node, and no DYMO scale", () => {
  const rules = [
    ...readFileSync("deploy/60-label-hub.rules", "utf8").matchAll(/idVendor}=="(.*?)".*idProduct}=="(.*?)"/g),
  ];
  const hex = (id) => id.toString(16).padStart(4, "0");
  const matching = (make, id) =>
    rules.filter(([, vendor, product]) => vendor === hex(VENDORS[make]) && matchesGlob(hex(id), product));
  for (const { id, make, usbId } of MODELS.filter(({ make, usbId }) => usbId || make === "Zebra"))
    expect(matching(make, usbId ?? 0x0120), id).toHaveLength(2);
  expect(matching("DYMO", 0x8003)).toEqual([]);
});
