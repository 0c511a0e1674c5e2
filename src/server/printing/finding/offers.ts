import { isIPv4 } from "node:net";
import { z } from "zod";
import type { Announcement } from "@/printer/description";
import { recognisePrinter } from "@/printer/families";
import { inRanges } from "@/server/core/network/address";
import { isForbiddenTarget } from "@/server/core/network/target";
import { oneLine } from "@/server/core/schemas";

const MAX_OFFERS = 100;

/** A DNS-SD answer. Anybody on the network can have sent it. */
export interface Heard extends Pick<Announcement, "name" | "txt"> {
  host: string;
  port: number;
  addresses?: string[];
  /** Who sent the answer. Across a reflector that is not the printer. */
  referer?: { address: string };
}

export const offer = z.object({
  name: z.string(),
  make: z.string(),
  model: z.string().nullable().describe("Null if the hub cannot drive it."),
  host: z.string(),
  port: z.int(),
});

export type Offer = z.infer<typeof offer>;

/** No answer may lead the hub to a service that listens only on its own machine. */
const isCallable = (address: string): boolean =>
  isIPv4(address) && !isForbiddenTarget(address) && !inRanges(address, ["127.0.0.0/8"]);

/** The label printers among the answers, each once. `isAdded` is asked with each name and address of one. */
export function offersIn(heard: Heard[], isAdded: (host: string, port: number) => boolean): Offer[] {
  const offers = new Map<string, Offer>();
  for (const { name = "", txt, host: hostName, port, addresses = [], referer } of heard) {
    const known = recognisePrinter({ name, txt });
    const host = (addresses.length > 0 ? addresses : [referer?.address ?? ""]).find(isCallable);
    const names = [hostName, hostName.replace(/\.local$/i, ""), ...addresses];
    if (!known || !host || port < 1 || [host, ...names].some((one) => isAdded(one, port))) continue;
    const { make, modelId: model } = known;
    offers.set(`${host} ${port}`, { name: oneLine(name, 100).trim() || make, make, model, host, port });
  }
  return [...offers.values()].slice(0, MAX_OFFERS).sort((a, b) => a.name.localeCompare(b.name));
}
