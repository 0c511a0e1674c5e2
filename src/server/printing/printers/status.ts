import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import type { Learnt, PrinterStatus } from "@/printer/driver";
import { findMedium, remedyFor } from "@/printer/families";
import { type Fault, FAULTS } from "@/printer/faults";
import { change, type Change } from "@/server/core/database/change";
import type { Printer } from "@/server/core/database/generated/client";
import { notify } from "@/server/core/delivery/outbox";
import type { Identity } from "@/server/identity/identity";

export const fault = z.enum(Object.keys(FAULTS).filter((code): code is Fault => code in FAULTS));

const learnt = z.object({ reports: z.boolean(), counts: z.boolean() });

const stored = z.object({
  online: z.boolean(),
  reported: z.boolean(),
  faults: z.array(fault),
  modelId: z.string().nullable(),
  mediumId: z.string().nullable().optional(),
  labelsLeft: z.int().optional(),
  tapeColour: z.string().nullable(),
  inkColour: z.string().nullable(),
  cooling: z.boolean(),
  coarseTape: z.boolean().optional(),
  learnt: learnt.optional(),
}) satisfies z.ZodType<PrinterStatus>;

/** Null until the printer has been asked. */
export function statusOf(printer: Printer): PrinterStatus | null {
  return stored.safeParse(printer.status).data ?? null;
}

/** It outlasts an edit that leaves the connection as it is. */
export function learntOf(printer: Printer): Learnt | undefined {
  return z.object({ learnt }).safeParse(printer.status).data?.learnt;
}

/** The roll that the printer reports, or else the one that is configured or was seen last. */
export function loadedMedia(printer: Printer): string | null {
  const status = statusOf(printer);
  return status?.reported && status.mediumId !== undefined ? status.mediumId : printer.media;
}

/** Stores a status that differs from the last, and what it says of model and roll. Answers the row as it is then. */
export async function recordStatus(hub: Identity, printer: Printer, status: PrinterStatus): Promise<Printer> {
  const before = statusOf(printer);
  if (isDeepStrictEqual(before, status)) return printer;
  const { id, organizationId, revision } = printer;
  const model = status.modelId ?? printer.model;
  const media = findMedium(model, status.mediumId ?? printer.media)?.id ?? null;

  return change(hub, async (tx) => {
    // After an edit, this status is that of the old connection.
    const [after] = await tx.db.printer.updateManyAndReturn({
      where: { id, revision },
      data: { model, media, status: stored.parse(status), statusAt: new Date() },
    });
    if (!after) return printer;
    const about = { organizationId, printerId: id };
    const { online, faults: errors, cooling } = status;
    const [from, to] = [loadedMedia(printer), loadedMedia(after)];
    tx.announce({ ...about, type: "printer.status", data: { online, errors, cooling, media: to } });
    if (from !== to) tx.announce({ ...about, type: "printer.tape_changed", data: { from, to } });

    const [fault] = errors;
    if (fault !== before?.faults[0]) {
      const data = {
        printer_id: id,
        printer_name: after.name,
        errors,
        error_message: fault ? remedyFor(fault, model) : null,
      };
      await notify(tx, organizationId, fault ? "printer.fault" : "printer.recovered", data);
    }
    return after;
  });
}

/** Its worker wakes, and so do the pages that show it. */
export function announceChange(tx: Change, { id, organizationId, removedAt }: Printer): void {
  tx.announce({
    type: "printer.changed",
    organizationId,
    printerId: id,
    data: { removed: removedAt !== null },
  });
}

/** Why a printer takes no job at the moment. */
export function holdUp(
  printer: Printer,
): { code: Fault | "printer_paused" | "media_unknown"; message: string } | null {
  const [code] = statusOf(printer)?.faults ?? [];
  if (printer.paused) return { code: "printer_paused", message: "The queue is paused. Resume it." };
  if (code) return { code, message: remedyFor(code, printer.model) };
  if (findMedium(printer.model, loadedMedia(printer))) return null;
  return {
    code: "media_unknown",
    message: "The printer does not report its model and roll. Set them in its settings.",
  };
}
