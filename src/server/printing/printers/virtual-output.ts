import { z } from "zod";
import { KEPT_LABELS, type VirtualPrinter } from "@/printer/driver";
import type { Printer } from "@/server/core/database/generated/client";
import { newId } from "@/server/core/database/ids";
import { HubError } from "@/server/core/errors";
import { time } from "@/server/core/schemas";
import type { Caller } from "@/server/identity/caller/caller";
import { isWithheld, seesSecrets } from "@/server/identity/caller/secrecy";
import type { Identity } from "@/server/identity/identity";
import type { Printing } from "../printing";
import { picture, toPicture } from "../rolls/picture";
import { surfaceOf } from "../rolls/surface";
import { printerFor } from "./find";
import { isVirtual } from "./schemas";

export const virtualLabel = picture.extend({ number: z.int(), printed_at: time });

type VirtualLabel = z.infer<typeof virtualLabel>;

async function picturesOf(
  model: string | null,
  virtual: VirtualPrinter,
  limit: number,
): Promise<VirtualLabel[]> {
  const labels: VirtualLabel[] = [];
  for (const { number, printedAt, mediumId, label } of virtual.output(limit)) {
    const surface = surfaceOf(model, mediumId, false);
    if (surface)
      labels.push({ ...(await toPicture(label, surface)), number, printed_at: printedAt.toISOString() });
  }
  return labels;
}

/** Leaves the pictures for the instance that asked. They are too large for an event. */
export async function storeOutput(
  hub: Identity,
  printerId: string,
  virtual: VirtualPrinter,
  { id, limit }: { id: string; limit: number },
): Promise<void> {
  const { model } = await hub.db.printer.findUniqueOrThrow({ where: { id: printerId } });
  await hub.db.handover.create({ data: { id, value: await picturesOf(model, virtual, limit) } });
}

export function notVirtual(): HubError {
  return new HubError("invalid_state", "Only a virtual printer can do that.");
}

/** Decoded from the bytes that the printer was sent. They are kept in its worker's memory only. */
export async function virtualOutput(
  hub: Printing,
  caller: Caller,
  { id: named, limit }: { id: string; limit: number },
): Promise<VirtualLabel[]> {
  const printer = await printerFor(hub, caller, named, "view");
  if (!isVirtual(printer)) throw notVirtual();
  const newest = await outputOf(hub, printer, limit);
  const shown = await withoutSecrets(hub, caller, printer.id, newest);
  if (shown.length === newest.length) return shown;
  return (await withoutSecrets(hub, caller, printer.id, await outputOf(hub, printer, KEPT_LABELS))).slice(
    0,
    limit,
  );
}

async function outputOf(hub: Printing, printer: Printer, limit: number): Promise<VirtualLabel[]> {
  const here = hub.queue.virtual(printer.id);
  if (here) return picturesOf(printer.model, here, limit);
  const id = newId();
  if (!(await hub.queue.ask(printer.id, { output: { id, limit } }))) return [];
  return z.array(virtualLabel).parse((await hub.db.handover.delete({ where: { id } })).value);
}

/**
 * A printer knows nothing of jobs, so a label is told by its time. It is shown if a job was printing then, and no
 * such job is withheld from the caller. One that came out after its job had ended may be anybody's.
 */
async function withoutSecrets(
  hub: Identity,
  caller: Caller,
  printerId: string,
  labels: VirtualLabel[],
): Promise<VirtualLabel[]> {
  const oldest = labels.at(-1)?.printed_at;
  if (!oldest || seesSecrets(caller)) return labels;
  if (!(await hub.db.job.findFirst({ where: { printerId, secret: true }, select: { id: true } })))
    return labels;
  const jobs = await hub.db.job.findMany({
    where: { printerId, OR: [{ finishedAt: null }, { finishedAt: { gte: oldest } }] },
  });
  return labels.filter(({ printed_at }) => {
    const at = new Date(printed_at);
    const running = jobs.filter(
      ({ startedAt, finishedAt }) => startedAt && startedAt <= at && at <= (finishedAt ?? at),
    );
    return running.length > 0 && !running.some((job) => isWithheld(job, caller));
  });
}
