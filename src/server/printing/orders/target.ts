import { findMedium } from "@/printer/families";
import type { Printer } from "@/server/core/database/generated/client";
import { HubError, invalid } from "@/server/core/errors";
import type { Caller } from "@/server/identity/caller/caller";
import { printerFor, printersFor } from "../printers/find";
import { objectionToCuts, settingsOf } from "../printers/settings";
import { loadedMedia, statusOf } from "../printers/status";
import type { Printing } from "../printing";
import { mediaName, type RollSurface, suits, surfaceOf } from "../rolls/surface";
import type { PrintOptions } from "./schemas";

export async function choosePrinter(
  hub: Printing,
  caller: Caller,
  named: string | undefined,
  action: "view" | "print",
): Promise<Printer> {
  if (named) return printerFor(hub, caller, named, action);
  const usable = await printersFor(hub, caller, action);
  const chosen = usable.find(({ isDefault }) => isDefault) ?? (usable.length === 1 ? usable[0] : undefined);
  if (chosen) return chosen;
  if (usable.length === 0)
    throw new HubError("printer_not_found", "You have no printer to use. Ask an admin for one.");
  throw invalid(
    "printer",
    `is required, since there is no default. Name one of ${usable.map(({ slug }) => slug).join(", ")}`,
  );
}

/** Null unless the printer is known to hold a roll that will not do. */
export function mismatchOf(printer: Printer, expected: string | null): HubError | null {
  const loaded = loadedMedia(printer);
  if (!expected || !loaded || suits(printer.model, expected, loaded)) return null;
  const [wanted, have] = [findMedium(printer.model, expected), findMedium(printer.model, loaded)];
  const message = `The label is for ${mediaName(printer.model, expected)}, but ${printer.name} holds ${mediaName(printer.model, loaded)}.`;
  return new HubError(
    "tape_mismatch",
    `${message} ${wanted ? "Change the roll." : "That model cannot take it."}`,
    {
      expected,
      loaded,
      expected_mm: wanted?.widthMm,
      loaded_mm: have?.widthMm,
    },
  );
}

/** The loaded roll if it will do, or else the expected one, or else the one that was loaded last. */
export function surfaceFor(
  printer: Printer,
  expected: string | null,
  options: PrintOptions,
): RollSurface | null {
  const loaded = loadedMedia(printer) ?? printer.media;
  const media = expected && !(loaded && suits(printer.model, expected, loaded)) ? expected : loaded;
  if (printer.model && expected && !findMedium(printer.model, expected)) {
    throw invalid(
      "media",
      `${printer.model} does not take ${mediaName(printer.model, expected)}. Choose another printer, or a label for its roll`,
    );
  }
  const surface = surfaceOf(printer.model, media, options.high_resolution);
  if (surface && options.half_cut && !surface.halfCut)
    throw invalid("options.half_cut", `${surface.modelId} has no half cutter`);
  if (surface && options.high_resolution && !surface.highResolution) {
    throw invalid("options.high_resolution", `${surface.modelId} cannot do that on ${surface.name}`);
  }
  if (options.high_resolution && media === loaded && statusOf(printer)?.coarseTape)
    throw invalid("options.high_resolution", `needs laminated tape, which ${printer.name} does not hold`);
  const uncut = (options.cut_every ?? 1) > 1 && objectionToCuts(printer.model, settingsOf(printer));
  if (uncut) throw invalid("options.cut_every", uncut);
  return surface;
}

/** A job takes these from its printer when it is accepted. A nudge corrects the printer, and is read when it prints. */
export function optionsOn(printer: Printer, options: PrintOptions): PrintOptions {
  const { mirror, cut_every } = settingsOf(printer);
  const takesCuts = cut_every > 1 && !objectionToCuts(printer.model, settingsOf(printer));
  return {
    ...options,
    ...(mirror && { mirror: options.mirror ?? mirror }),
    ...(takesCuts && { cut_every: options.cut_every ?? cut_every }),
  };
}
