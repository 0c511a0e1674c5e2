import "server-only";
import { attach, onTheBus } from "./attach";
import { brother } from "./brother/family";
import { type Announcement, describe } from "./description";
import type { Connection, Driver, DriverOptions } from "./driver";
import { dymo } from "./dymo/family";
import type { Emulator, EmulatorSetup } from "./emulation/emulator";
import { createVirtualDriver } from "./emulation/virtual-driver";
import type { Family, FoundUsbPrinter, Recognised } from "./family";
import { type Fault, FAULTS } from "./faults";
import { type Medium, mediumOf, type Model, modelIn } from "./model";
import type { StreamReader } from "./stream";
import { deviceBehind } from "./transports/device-node";
import type { UsbBus } from "./transports/usb";
import type { Wiring } from "./transports/wiring";
import { zebra } from "./zebra/family";

/** Zebra comes last, since it also claims other makers' printers that speak its language. */
const FAMILIES: readonly Family[] = [brother, dymo, zebra];

export const MODELS: readonly Model[] = FAMILIES.flatMap((family) => family.models);

/** What a new hub's virtual printer is. */
export const USUAL_MODEL = modelIn(MODELS, "QL-820NWB");

/** Case does not matter: other tools write model names in lower case. */
export function findModel(id: string | null): Model | undefined {
  return MODELS.find((model) => model.id.toLowerCase() === id?.toLowerCase());
}

export function findMedium(modelId: string | null, mediumId: string | null): Medium | undefined {
  const model = findModel(modelId);
  return model && mediumOf(model, mediumId);
}

/** The first model that takes a roll. A model's `media` need not list all that it takes. */
export function modelFor(mediumId: string | null): Model | undefined {
  return MODELS.find((model) => mediumOf(model, mediumId));
}

/** What an emulated printer holds when nobody has chosen a roll. */
export function usualMedium(modelId: string): Medium | undefined {
  return findMedium(modelId, findModel(modelId)?.usualMediumId ?? null);
}

/**
 * A printer of no stated model is a Brother, which is the one make that can be found out without a byte to its
 * print port: by its USB ids, its device id or SNMP. Until it has been, it is sent nothing.
 */
function familyOf(modelId: string | null): Family {
  const model = findModel(modelId);
  return FAMILIES.find(({ make }) => make === model?.make) ?? brother;
}

export function remedyFor(fault: Fault, modelId: string | null): string {
  return familyOf(modelId).remedies[fault] ?? FAULTS[fault];
}

export function createDriver(options: DriverOptions): Driver {
  const [family, { connection }] = [familyOf(options.modelId), options];
  if (connection.type === "virtual") return createVirtualDriver(family, options);
  return family.createDriver(options, () => attach(family, connection, options));
}

export function streamReaderOf(modelId: string | null): StreamReader | undefined {
  return familyOf(modelId).readStream;
}

export function createEmulator(setup: EmulatorSetup): Emulator {
  return familyOf(setup.model).emulate(setup);
}

export async function findUsbPrinters(usb: UsbBus): Promise<FoundUsbPrinter[]> {
  const devices = await usb();
  return FAMILIES.flatMap((family) => onTheBus(family, devices).map(({ printer }) => printer));
}

/** Make and model from what a printer announces. Null if it is no label printer of a make that the hub knows. */
export function recognisePrinter(announcement: Announcement): (Recognised & { make: string }) | null {
  const description = describe(announcement);
  for (const family of FAMILIES) {
    const found = family.recognise(description);
    if (found) return { make: family.make, ...found };
  }
  return null;
}

/** The model that is plugged in where a connection leads, if the system leaves no doubt. Nothing is sent to it. */
export async function modelAt(connection: Connection, { usb, kernel }: Wiring): Promise<string | null> {
  if (connection.type === "device") {
    const device = await deviceBehind(connection.path, kernel);
    return (device && recognisePrinter(device)?.modelId) ?? null;
  }
  if (connection.type !== "usb") return null;
  const all = await findUsbPrinters(usb);
  const [found, other] = all.filter(({ serial }) => !connection.serial || serial === connection.serial);
  return found && !other && found.fault !== "unsupported_model" ? found.modelId : null;
}
