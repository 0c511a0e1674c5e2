import { z } from "zod";
import { drawPage, pageCount } from "@/label/document";
import { findMedium, modelFor } from "@/printer/families";
import type { Printer } from "@/server/core/database/generated/client";
import { HubError, invalid, isHubError } from "@/server/core/errors";
import type { Caller } from "@/server/identity/caller/caller";
import { printersFor } from "../printers/find";
import { surfacesAmong } from "../printers/surfaces";
import type { Printing } from "../printing";
import { picture, toPicture } from "../rolls/picture";
import type { RollSurface } from "../rolls/surface";
import { stamped } from "../templates/stamp";
import type { Order } from "./schemas";
import { choosePrinter, mismatchOf, optionsOn, surfaceFor } from "./target";

export const previewed = picture.extend({
  label_count: z.int().describe("Before copies."),
  mismatch: z.string().nullable().describe("Why the printer cannot print it now: it holds another roll."),
});

type Preview = z.infer<typeof previewed>;

interface Drawing {
  surface: RollSurface | null;
  /** The printer that the order would go to, if there is one. */
  printer: Printer | null;
  mismatch: string | null;
}

/** What an order is drawn on. One that names its roll needs no printer that takes it. */
export async function drawingFor(hub: Printing, caller: Caller, order: Order): Promise<Drawing> {
  const { media = null, options } = order;
  const printer = await choosePrinter(hub, caller, order.printer, "view").catch((error: unknown) => {
    if (order.printer || !modelFor(media) || !isHubError(error)) throw error;
    return null;
  });
  const mismatch = (printer && mismatchOf(printer, media)?.message) ?? null;
  if (printer && (findMedium(printer.model, media) || !modelFor(media)))
    return { printer, mismatch, surface: surfaceFor(printer, media, options) };
  const [surface = null] = surfacesAmong(
    await printersFor(hub, caller, "view"),
    media ?? "",
    options.high_resolution,
  );
  const cannot = printer?.model ? `${printer.name} does not take ${surface?.name}.` : null;
  return { printer, surface, mismatch: mismatch ?? cannot };
}

/** The very bitmap that the order would print. */
export async function preview(hub: Printing, caller: Caller, order: Order, page = 0): Promise<Preview> {
  const { printer, surface, mismatch } = await drawingFor(hub, caller, order);
  if (!surface) {
    throw new HubError(
      "media_unknown",
      `${printer?.name} has not reported its model and roll. Switch it on, or set them in its settings.`,
    );
  }
  const content = await stamped(hub, caller, order.content, order.options.copies);
  const { mirror } = printer ? optionsOn(printer, order.options) : order.options;
  const label_count = pageCount(content);
  if (page >= label_count)
    throw invalid("label", `the ${content.file ? "file" : "request"} makes ${label_count}`);
  return {
    ...(await toPicture(await drawPage(content, page, { ...surface, mirror }), surface)),
    label_count,
    mismatch,
  };
}
