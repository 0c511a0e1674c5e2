import { addressOf } from "@/printer/transports/tcp";
import type { NetworkConnection } from "@/printer/trial";
import type { Printer } from "@/server/core/database/generated/client";
import { connectionOf } from "../printers/schemas";
import type { Printing } from "../printing";

/** Each way to spell where a connection leads: as it is written, and by the addresses of its name. */
export async function placesOf({ wiring }: Printing, { host, port }: NetworkConnection): Promise<string[]> {
  return [host, ...(await wiring.addressesOf(host))].map((one) => addressOf({ host: one, port }));
}

/** The printers of every organization, each with its places on the network. */
export async function addedPrinters(hub: Printing): Promise<{ printer: Printer; places: string[] }[]> {
  const printers = await hub.db.printer.findMany({ where: { removedAt: null } });
  return Promise.all(
    printers.map(async (printer) => {
      const connection = connectionOf(printer);
      return { printer, places: connection.type === "tcp" ? await placesOf(hub, connection) : [] };
    }),
  );
}
