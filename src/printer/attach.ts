import { describe } from "./description";
import type { Connection, DriverOptions } from "./driver";
import type { Family, FoundUsbPrinter } from "./family";
import { FaultError } from "./faults";
import { deviceBehind, openDeviceNode } from "./transports/device-node";
import type { Attached } from "./transports/port";
import { addressOf, RAW_PRINT_PORT } from "./transports/tcp";
import { nameOf, openUsb, socketOf, type UsbDevice } from "./transports/usb";

/** Finds a family's printer where its connection leads. What is plugged in has to show that it is of that make. */
export async function attach(
  family: Family,
  connection: Exclude<Connection, { type: "virtual" }>,
  options: DriverOptions,
): Promise<Attached> {
  if (connection.type === "usb") return findOnUsb(family, options, connection.serial);
  if (connection.type === "device") return findAtNode(family, options, connection.path);
  const { host, port = RAW_PRINT_PORT } = connection;
  // The system's words for a network error say nothing that a remedy could use.
  const open: Attached["open"] = () =>
    options.wiring.openTcp(host, port).catch(() => Promise.reject(new FaultError("printer_offline")));
  return { socket: addressOf(connection), open };
}

export function onTheBus(
  family: Family,
  devices: UsbDevice[],
): { device: UsbDevice; printer: FoundUsbPrinter }[] {
  return devices.flatMap((device) => {
    const found = family.onUsb(device);
    return found ? [{ device, printer: { ...found, serial: nameOf(device, "serialNumber") } }] : [];
  });
}

/** Without a serial number: the attached printer of the configured model, or else the only one that could stand in. */
async function findOnUsb(
  family: Family,
  { wiring, modelId }: DriverOptions,
  serial: string | undefined,
): Promise<Attached> {
  const all = onTheBus(family, await wiring.usb());
  const known = all.filter(({ printer }) => printer.fault !== "unsupported_model");
  const only = family.oneProtocol ? [known, all].find((some) => some.length === 1)?.[0] : undefined;
  const found = serial
    ? all.find(({ printer }) => printer.serial === serial)
    : (known.find(({ printer }) => printer.modelId === modelId) ?? only);
  if (!found) {
    // As a USB disk, a printer may give another serial number.
    const posing = all.find(({ printer }) => printer.fault && printer.modelId === modelId);
    throw new FaultError(posing?.printer.fault ?? "printer_offline");
  }
  const { device, printer } = found;
  if (printer.fault) throw new FaultError(printer.fault);
  if (!family.oneProtocol && printer.modelId !== modelId) throw new FaultError("wrong_device");
  return {
    socket: socketOf(device),
    modelId: printer.modelId,
    open: () => openUsb(device, wiring.kernel, family.asDisk),
  };
}

/** Not a byte goes to a node until the kernel has said that this printer is behind it. */
async function findAtNode(
  family: Family,
  { wiring, modelId }: DriverOptions,
  path: string,
): Promise<Attached> {
  const device = await deviceBehind(path, wiring.kernel);
  if (!device) throw new FaultError("printer_offline");
  const found = family.recognise(describe(device));
  if (found && !found.modelId && !modelId) throw new FaultError("unsupported_model");
  if (!found?.modelId || (modelId && modelId !== found.modelId && !found.guessed))
    throw new FaultError("wrong_device");
  return { socket: device.socket, modelId: found.modelId, open: () => openDeviceNode(path) };
}
