import { z } from "zod";
import type { VirtualPrinter } from "@/printer/driver";
import { findMedium } from "@/printer/families";
import { adopt } from "../access/grants";
import { printerFor } from "../access/printers";
import type { Caller } from "../auth/caller";
import { change, type Change } from "../database/change";
import type { Printer } from "../database/generated/client";
import { newId } from "../database/ids";
import { HubError, invalid } from "../errors";
import { picture, toPicture } from "../labels/picture";
import { surfaceOf } from "../labels/surface";
import type { Runtime, Store } from "../runtime";
import { id, time } from "../schemas";
import { isVirtual } from "./schemas";
import { announceChange } from "./status";

export const VIRTUAL_DEFAULTS = { model: "QL-820NWB", media: "62" };

export async function addVirtualPrinter(hub: Store, tx: Change, organizationId: string): Promise<Printer> {
  const id = newId();
  const taken = await tx.db.printer.findFirst({ where: { organizationId, slug: "virtual" } });
  const slug = taken ? `virtual-${id.slice(-6)}` : "virtual";
  const printer = await tx.db.printer.create({
    data: {
      ...VIRTUAL_DEFAULTS,
      id,
      organizationId,
      slug,
      name: "Virtual printer",
      connection: { type: "virtual" },
    },
  });
  await adopt(hub, tx, { organizationId }, "printer", id);
  announceChange(tx, printer);
  return printer;
}

/** Where a test key's job for this printer goes: to a virtual one of the same model and roll if there is one. */
export async function standInFor(hub: Store, printer: Printer): Promise<Printer> {
  if (isVirtual(printer)) return printer;
  const { organizationId } = printer;
  return change(hub, async (tx) => {
    const all = await tx.db.printer.findMany({
      where: { organizationId, removedAt: null },
      orderBy: { id: "asc" },
    });
    const virtual = all.filter(isVirtual);
    const twin = virtual.find(({ model, media }) => model === printer.model && media === printer.media);
    return twin ?? virtual[0] ?? addVirtualPrinter(hub, tx, organizationId);
  });
}

async function controlsOf(hub: Runtime, printer: Printer): Promise<VirtualPrinter> {
  if (isVirtual(printer) && !hub.queue.virtual(printer.id)) await hub.queue.refresh(printer.id);
  const controls = hub.queue.virtual(printer.id);
  if (!controls) throw new HubError("invalid_state", "Only a virtual printer can do that.");
  return controls;
}

export const handling = z.strictObject({
  id,
  media: id.nullable().optional().describe("The roll to load. Null takes it out."),
  cover_open: z.boolean().optional(),
});

export async function handleVirtual(
  hub: Runtime,
  caller: Caller,
  { id, media, cover_open }: z.infer<typeof handling>,
): Promise<Printer> {
  const printer = await printerFor(hub, caller, id, "operate");
  const controls = await controlsOf(hub, printer);
  if (media && !findMedium(printer.model, media))
    throw invalid("media", `is not a roll that ${printer.model} takes`);
  if (media !== undefined) controls.load(media);
  if (cover_open !== undefined) controls.setCover(cover_open);
  return hub.queue.refresh(printer.id);
}

export const virtualLabel = picture.extend({ number: z.int(), printed_at: time });

/** Decoded from the bytes that the printer was sent. They are kept in memory only. */
export async function virtualOutput(
  hub: Runtime,
  caller: Caller,
  { id, limit }: { id: string; limit: number },
): Promise<z.infer<typeof virtualLabel>[]> {
  const printer = await printerFor(hub, caller, id, "view");
  const labels: z.infer<typeof virtualLabel>[] = [];
  for (const { number, printedAt, mediumId, label } of (await controlsOf(hub, printer)).output(limit)) {
    const surface = surfaceOf(printer.model, mediumId, false);
    if (surface)
      labels.push({ ...(await toPicture(label, surface)), number, printed_at: printedAt.toISOString() });
  }
  return labels;
}
