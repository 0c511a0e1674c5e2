import { z } from "zod";
import { unreportedStatus } from "@/printer/driver";
import { findMedium, findModel, remedyFor } from "@/printer/families";
import { type NetworkConnection, type Trial, tryAt } from "@/printer/trial";
import { invalid } from "@/server/core/errors";
import { isForbiddenTarget } from "@/server/core/network/target";
import { oneLine } from "@/server/core/schemas";
import type { Caller } from "@/server/identity/caller/caller";
import { requireWholeOrganization } from "@/server/identity/caller/reach";
import { newPrinter } from "../printers/schemas";
import { statusOf } from "../printers/status";
import type { Printing } from "../printing";
import { addedPrinters, placesOf } from "./added";

export const printerToTry = newPrinter.pick({ connection: true, model: true });

export const tried = z.object({
  usable: z.boolean().describe("It takes connections, and nothing says that the hub cannot drive it."),
  model: z.string().nullable().describe("As it says, or else as given."),
  media: z.string().nullable().describe("Null unless it reports its roll."),
  media_name: z.string().nullable(),
  message: z.string().nullable().describe("What is wrong or still unknown, and what to do."),
  added_as: z
    .object({ id: z.string(), name: z.string() })
    .nullable()
    .describe("Your printer at that address."),
});

type Tried = z.infer<typeof tried>;

function outcomeOf(trial: Trial): Omit<Tried, "added_as"> {
  if ("stranger" in trial) {
    const message = `It calls itself “${oneLine(trial.stranger, 80)}”, which the hub does not drive. Check the address.`;
    return { usable: false, model: null, media: null, media_name: null, message };
  }
  const { status, modelId: model } = trial;
  const [[fault], medium] = [status.faults, findMedium(model, status.mediumId ?? null)];
  const said = { model, media: medium?.id ?? null, media_name: medium?.name ?? null };
  if (!status.online) {
    const message =
      "No printer takes a connection there. Check the address, the port, and that it is switched on.";
    return { ...said, usable: false, message };
  }
  const usable = fault !== "unsupported_model" && fault !== "printer_silent";
  if (fault) return { ...said, usable, message: remedyFor(fault, model) };
  if (status.reported) return { ...said, usable, message: null };
  const unknown = findModel(model) ? "what it is or holds" : "what it is. Choose its model and roll";
  return { ...said, usable, message: `Something takes connections there, but does not say ${unknown}.` };
}

/** A printer that has been added may be printing, so its worker is asked in its place. */
async function trialAt(
  hub: Printing,
  { organizationId }: Caller,
  connection: NetworkConnection,
  model: string | null,
): Promise<Tried> {
  const [wanted, added] = await Promise.all([placesOf(hub, connection), addedPrinters(hub)]);
  const there = added.filter(({ places }) => places.some((place) => wanted.includes(place)));
  const own = there.find(({ printer }) => printer.organizationId === organizationId)?.printer;
  const twin = own ?? there[0]?.printer;
  if (!twin) return { ...outcomeOf(await tryAt(connection, model, hub.wiring)), added_as: null };
  const row = await hub.queue.refresh(twin.id);
  const status = statusOf(row) ?? unreportedStatus("printer_offline");
  return {
    ...outcomeOf({ status, modelId: row.model ?? model }),
    added_as: own ? { id: own.id, name: own.name } : null,
  };
}

/** Whoever may add a printer may try its address, and learns no more than adding it would show. */
export function tryPrinter(
  hub: Printing,
  caller: Caller,
  { connection, model = null }: z.infer<typeof printerToTry>,
): Promise<Tried> {
  requireWholeOrganization(caller, "add printers");
  if (connection.type !== "tcp") throw invalid("connection.type", "must be tcp");
  if (isForbiddenTarget(connection.host))
    throw invalid("connection.host", "must not be a link-local or multicast address");
  return trialAt(hub, caller, connection, model);
}
