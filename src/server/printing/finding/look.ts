import { z } from "zod";
import { addressOf } from "@/printer/transports/tcp";
import type { Caller } from "@/server/identity/caller/caller";
import { requireHubAdmin } from "@/server/identity/caller/reach";
import type { Printing } from "../printing";
import { addedPrinters } from "./added";
import { offer, offersIn } from "./offers";

export const announced = z.object({
  looked: z.boolean().describe("False with PRINTER_HUB_MDNS=false."),
  printers: z.array(offer).describe("Without those that have been added."),
});

/** The network is the hub's, and no organization's. */
export async function lookForPrinters(hub: Printing, caller: Caller): Promise<z.infer<typeof announced>> {
  requireHubAdmin(caller);
  if (!hub.settings.MDNS) return { looked: false, printers: [] };
  const { browse } = await import("./browse");
  const [heard, added] = await Promise.all([browse(), addedPrinters(hub)]);
  const taken = new Set(added.flatMap(({ places }) => places));
  return { looked: true, printers: offersIn(heard, (host, port) => taken.has(addressOf({ host, port }))) };
}
