import { drawPage } from "@/label/document";
import { HubError } from "@/server/core/errors";
import type { Caller } from "@/server/identity/caller/caller";
import type { Printing } from "../printing";
import { type Picture, toPicture } from "../rolls/picture";
import { stamped } from "../templates/stamp";
import type { Order } from "./schemas";
import { choosePrinter, optionsOn, surfaceFor } from "./target";

/** The very bitmap that the order would print. */
export async function preview(hub: Printing, caller: Caller, order: Order, page = 0): Promise<Picture> {
  const printer = await choosePrinter(hub, caller, order.printer, "view");
  const surface = surfaceFor(printer, order.media ?? null, order.options);
  if (!surface) {
    throw new HubError(
      "media_unknown",
      `${printer.name} has not reported its model and roll. Switch it on, or set them in its settings.`,
    );
  }
  const content = await stamped(hub, caller, order.content, order.options.copies);
  const { mirror } = optionsOn(printer, order.options);
  return toPicture(await drawPage(content, page, { ...surface, mirror }), surface);
}
