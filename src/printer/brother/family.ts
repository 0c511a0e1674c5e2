import type { Driver, DriverOptions, Family, FoundUsbPrinter } from "../driver";
import { FaultError } from "../faults";
import { openDeviceNode } from "../transports/device-node";
import { openUsb, serialOf, type UsbBus, type UsbDevice } from "../transports/usb";
import { DirectDriver, type Opener } from "./direct-driver";
import { createVirtualDriver } from "./emulator/virtual-driver";
import { BROTHER_MODELS, BROTHER_VENDOR_ID } from "./models";
import { NetworkDriver } from "./network-driver";

export const brother: Family = {
  models: BROTHER_MODELS,
  createDriver,
  findUsbPrinters: async (usb) => (await attached(usb)).map(({ printer }) => printer),
};

function createDriver(options: DriverOptions): Driver {
  const { connection, timing } = options;
  switch (connection.type) {
    case "virtual":
      return createVirtualDriver(options);
    case "tcp":
      return new NetworkDriver(connection, options, timing);
    case "usb":
      return new DirectDriver(usbOpener(options, connection.serial), options, timing);
    case "device":
      return new DirectDriver(async () => ({ port: await openDeviceNode(connection.path) }), options, timing);
  }
}

async function attached(usb: UsbBus): Promise<{ device: UsbDevice; printer: FoundUsbPrinter }[]> {
  return (await usb()).flatMap((device) => {
    const model = BROTHER_MODELS.find(({ usbId, editorLiteUsbId }) =>
      [usbId, editorLiteUsbId].includes(device.productId),
    );
    if (device.vendorId !== BROTHER_VENDOR_ID || !model) return [];
    const fault = device.productId === model.usbId ? null : "editor_lite_mode";
    return [{ device, printer: { modelId: model.id, serial: serialOf(device), fault } }];
  });
}

/** Without a serial number: the attached printer of the configured model, or else the only one. */
function usbOpener({ usb, modelId }: DriverOptions, serial: string | undefined): Opener {
  return async () => {
    const all = await attached(usb);
    const found = serial
      ? all.find(({ printer }) => printer.serial === serial)
      : (all.find(({ printer }) => printer.modelId === modelId) ?? (all.length === 1 ? all[0] : undefined));
    if (!found) {
      // As a USB disk, a printer may give another serial number.
      const posing = all.find(({ printer }) => printer.fault && printer.modelId === modelId);
      throw new FaultError(posing?.printer.fault ?? "printer_offline");
    }
    if (found.printer.fault) throw new FaultError(found.printer.fault);
    return { port: await openUsb(found.device), modelId: found.printer.modelId };
  };
}
