import { z } from "zod";
import type { Connection } from "@/printer/driver";
import { findMedium, findModel } from "@/printer/families";
import type { Printer } from "@/server/core/database/generated/client";
import { HubError } from "@/server/core/errors";
import { isoOf, time } from "@/server/core/schemas";
import { withRelations } from "@/server/identity/access/decide";
import type { Caller } from "@/server/identity/caller/caller";
import { RELATIONS } from "@/server/identity/relations/relations";
import { OPEN_STATES } from "../job-states";
import type { Printing } from "../printing";
import { connection, connectionOf, medium, toMedium } from "./schemas";
import { printerSettings, settingsOf } from "./settings";
import { fault, holdUp, loadedMedia, statusOf } from "./status";

export const printerStatus = z.object({
  printer_id: z.string(),
  online: z.boolean().nullable().describe("Null until the printer has been asked."),
  reported: z
    .boolean()
    .describe("The printer itself answers. Model and media come from it, where it can tell them."),
  model: z.string().nullable(),
  media: z.string().nullable(),
  media_name: z.string().nullable(),
  labels_left: z.int().nullable().describe("On the roll, where the printer counts them."),
  tape_colour: z.string().nullable(),
  ink_colour: z.string().nullable(),
  high_resolution: z.boolean().describe("Whether the loaded roll takes it."),
  errors: z.array(fault),
  message: z.string().nullable().describe("Why it takes no job, and what to do."),
  cooling: z.boolean(),
  paused: z.boolean(),
  captured_at: time.nullable(),
});

function takesHighResolution(row: Printer): boolean {
  return Boolean(findMedium(row.model, loadedMedia(row))?.highResolution) && !statusOf(row)?.coarseTape;
}

export function toStatus(hub: Printing, row: Printer): z.infer<typeof printerStatus> {
  const status = statusOf(row);
  const media = loadedMedia(row);
  return {
    printer_id: row.id,
    online: status?.online ?? null,
    reported: status?.reported ?? false,
    model: row.model,
    media,
    media_name: findMedium(row.model, media)?.name ?? null,
    labels_left: status?.labelsLeft ?? null,
    tape_colour: status?.tapeColour ?? null,
    ink_colour: status?.inkColour ?? null,
    high_resolution: takesHighResolution(row),
    errors: status?.faults ?? [],
    message: holdUp(row)?.message ?? null,
    cooling: status?.cooling ?? false,
    paused: row.paused,
    captured_at: isoOf(status && (hub.queue.lookedAt(row.id) ?? row.statusAt)),
  };
}

export const printer = z.object({
  id: z.string(),
  slug: z.string(),
  name: z.string(),
  model: z.string().nullable(),
  media: z.string().nullable(),
  connection,
  settings: printerSettings,
  paused: z.boolean(),
  is_default: z.boolean(),
  relation: z.enum(RELATIONS.printer).describe("The caller's. A key's scopes still limit what it can do."),
  status: printerStatus,
  queue_depth: z.int(),
  created_at: time,
  updated_at: time,
});

export function withoutSecrets(given: Connection): Connection {
  return given.type === "tcp" && given.snmp ? { ...given, snmp: { port: given.snmp.port } } : given;
}

export type PrinterView = z.infer<typeof printer>;

export async function toPrinters(hub: Printing, caller: Caller, rows: Printer[]): Promise<PrinterView[]> {
  return Promise.all((await withRelations(hub, caller, "printer", rows)).map((row) => viewOf(hub, row)));
}

export async function toPrinter(hub: Printing, caller: Caller, row: Printer): Promise<PrinterView> {
  const [view] = await toPrinters(hub, caller, [row]);
  if (!view) throw new HubError("printer_not_allowed", "You may no longer see that printer.");
  return view;
}

async function viewOf(hub: Printing, row: Printer & Pick<PrinterView, "relation">): Promise<PrinterView> {
  return {
    id: row.id,
    slug: row.slug ?? row.id,
    name: row.name,
    model: row.model,
    media: row.media,
    connection: withoutSecrets(connectionOf(row)),
    settings: settingsOf(row),
    paused: row.paused,
    is_default: row.isDefault,
    relation: row.relation,
    status: toStatus(hub, row),
    queue_depth: await hub.db.job.count({ where: { printerId: row.id, state: { in: OPEN_STATES } } }),
    created_at: row.createdAt.toISOString(),
    updated_at: row.updatedAt.toISOString(),
  };
}

export function toTape(row: Printer): z.infer<typeof medium> {
  const [model, loaded] = [findModel(row.model), findMedium(row.model, loadedMedia(row))];
  if (!model || !loaded)
    throw new HubError("not_found", "No roll is loaded, or the printer has not said which.");
  return { ...toMedium(loaded, model), high_resolution: takesHighResolution(row) };
}
