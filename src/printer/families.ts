import "server-only";
import { brother } from "./brother/family";
import type { Driver, DriverOptions, Family, FoundUsbPrinter, Medium, Model } from "./driver";
import type { UsbBus } from "./transports/usb";

const FAMILIES: readonly Family[] = [brother];

export const MODELS: readonly Model[] = FAMILIES.flatMap((family) => family.models);

/** Case does not matter: other tools write model names in lower case. */
export function findModel(id: string | null): Model | undefined {
  return MODELS.find((model) => model.id.toLowerCase() === id?.toLowerCase());
}

export function findMedium(modelId: string | null, mediumId: string | null): Medium | undefined {
  return findModel(modelId)?.media.find((medium) => medium.id === mediumId);
}

/** What an emulated printer holds when nobody has chosen a roll. */
export function usualMedium(modelId: string): Medium | undefined {
  return findMedium(modelId, "62") ?? findMedium(modelId, "tze-12") ?? findModel(modelId)?.media[0];
}

/** A printer of no stated model is asked in Brother's protocol. */
export function createDriver(options: DriverOptions): Driver {
  const family = FAMILIES.find(({ models }) => models.some(({ id }) => id === options.modelId));
  return (family ?? brother).createDriver(options);
}

export async function findUsbPrinters(usb: UsbBus): Promise<FoundUsbPrinter[]> {
  return (await Promise.all(FAMILIES.map((family) => family.findUsbPrinters(usb)))).flat();
}
