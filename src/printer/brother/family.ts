import type { Driver, DriverOptions, Family, FoundUsbPrinter } from "../driver";
import { FaultError } from "../faults";
import { deviceBehind, openDeviceNode } from "../transports/device-node";
import { nameOf, openUsb, socketOf, type UsbBus, type UsbDevice } from "../transports/usb";
import { type Attached, DirectDriver } from "./direct-driver";
import { createVirtualDriver } from "./emulator/virtual-driver";
import { BROTHER_MODELS, BROTHER_VENDOR_ID } from "./models";
import { NetworkDriver } from "./network-driver";

/** Brother's label printers have product ids from here on. Its office printers and scanners lie below. */
const FIRST_LABEL_PRINTER_ID = 0x2000;

export const brother: Family = {
  models: BROTHER_MODELS,
  createDriver,
  findUsbPrinters: async (usb) => (await onTheBus(usb)).map(({ printer }) => printer),
};

function createDriver(options: DriverOptions): Driver {
  const { connection } = options;
  switch (connection.type) {
    case "virtual":
      return createVirtualDriver(options);
    case "tcp":
      return new NetworkDriver(connection, options);
    case "usb":
      return new DirectDriver(() => findOnUsb(options, connection.serial), options);
    case "device":
      return new DirectDriver(() => findAtNode(options, connection.path), options);
  }
}

async function onTheBus(usb: UsbBus): Promise<{ device: UsbDevice; printer: FoundUsbPrinter }[]> {
  return (await usb()).flatMap((device) => {
    const { vendorId, productId } = device;
    if (vendorId !== BROTHER_VENDOR_ID || productId < FIRST_LABEL_PRINTER_ID) return [];
    const model = BROTHER_MODELS.find(({ usbId, editorLiteUsbId }) =>
      [usbId, editorLiteUsbId].includes(productId),
    );
    const modelId = model?.id ?? nameOf(device, "productName") ?? `Brother ${productId.toString(16)}`;
    const fault = !model ? "unsupported_model" : productId === model.usbId ? null : "editor_lite_mode";
    return [{ device, printer: { modelId, serial: nameOf(device, "serialNumber"), fault } }];
  });
}

/** Without a serial number: the attached printer of the configured model, or else the only one. */
async function findOnUsb({ wiring, modelId }: DriverOptions, serial: string | undefined): Promise<Attached> {
  const all = await onTheBus(wiring.usb);
  const known = all.filter(({ printer }) => printer.fault !== "unsupported_model");
  const found = serial
    ? all.find(({ printer }) => printer.serial === serial)
    : (known.find(({ printer }) => printer.modelId === modelId) ??
      [known, all].find((some) => some.length === 1)?.[0]);
  if (!found) {
    // As a USB disk, a printer may give another serial number.
    const posing = all.find(({ printer }) => printer.fault && printer.modelId === modelId);
    throw new FaultError(posing?.printer.fault ?? "printer_offline");
  }
  const { device, printer } = found;
  if (printer.fault) throw new FaultError(printer.fault);
  return { socket: socketOf(device), modelId: printer.modelId, open: () => openUsb(device, wiring.kernel) };
}

/** Not a byte goes to a node until the kernel has said that this printer is behind it. */
async function findAtNode({ wiring, modelId }: DriverOptions, path: string): Promise<Attached> {
  const device = await deviceBehind(path, wiring.kernel);
  if (!device) throw new FaultError("printer_offline");
  // Later units add a "c" to the name: QL-810Wc.
  const model = BROTHER_MODELS.find(({ id }) => [id, `${id}c`].includes(device.model));
  const isBrother = /^brother/i.test(device.maker);
  if (isBrother && !model && !modelId) throw new FaultError("unsupported_model");
  if (!isBrother || !model || model.id !== (modelId ?? model.id)) throw new FaultError("wrong_device");
  return { socket: device.socket, modelId: model.id, open: () => openDeviceNode(path) };
}
