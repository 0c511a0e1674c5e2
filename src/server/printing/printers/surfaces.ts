import { findMedium, modelFor } from "@/printer/families";
import type { Printer } from "@/server/core/database/generated/client";
import { type RollSurface, surfaceOf } from "../rolls/surface";
import { loadedMedia } from "./status";
import { VIRTUAL_DEFAULTS } from "./virtual";

/**
 * A roll in each model that takes it among these printers, first those that hold it. Where none takes it,
 * another model stands in, so that a label can be drawn before its printer is bought. Empty for an unknown roll.
 */
export function surfacesAmong(printers: Printer[], media: string, highResolution = false): RollSurface[] {
  const rank = (printer: Printer): number =>
    2 * Number(loadedMedia(printer) === media) + Number(printer.isDefault);
  const own = printers
    .toSorted((a, b) => rank(b) - rank(a))
    .flatMap(({ model }) => (findMedium(model, media) ? [model] : []));
  const standIn = findMedium(VIRTUAL_DEFAULTS.model, media)
    ? VIRTUAL_DEFAULTS.model
    : (modelFor(media)?.id ?? null);
  return [...new Set(own.length > 0 ? own : [standIn])].flatMap(
    (model) => surfaceOf(model, media, highResolution) ?? [],
  );
}
