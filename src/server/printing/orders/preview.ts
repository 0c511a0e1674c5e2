import type { z } from "zod";
import { HubError } from "@/server/core/errors";
import type { CallerContext } from "@/server/api/http/context";
import type { Order } from "./submit";
import { stamped } from "../templates/stamp";
import { drawLabel, type picture, toPicture } from "../rolls/picture";
import { choosePrinter, optionsOn, surfaceFor } from "./target";

/** The very bitmap that the order would print. */
export async function preview(
  { hub, caller }: CallerContext,
  order: Order,
  page = 0,
): Promise<z.infer<typeof picture>> {
  const printer = await choosePrinter(hub, caller, order.printer, "view");
  const surface = surfaceFor(printer, order.media ?? null, order.options);
  if (!surface) {
    throw new HubError(
      "media_unknown",
      `${printer.name} has not reported its model and roll. Switch it on, or set them in its settings.`,
    );
  }
  const content = await stamped(hub, caller, order.content, order.options.copies);
  return toPicture(await drawLabel(content, { page }, surface, optionsOn(printer, order.options)), surface);
}
