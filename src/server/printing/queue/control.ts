import { audit } from "@/server/core/audit/record";
import { change } from "@/server/core/database/change";
import type { Caller } from "@/server/identity/caller/caller";
import { OPEN_STATES } from "../job-states";
import { cancelJobsOf } from "../jobs/control";
import { printerFor } from "../printers/find";
import { announceChange } from "../printers/status";
import type { Printing } from "../printing";

/** Its open jobs are cancelled. Its row stays, for the jobs that it printed. */
export async function removePrinter(hub: Printing, caller: Caller, named: string): Promise<void> {
  const { id } = await printerFor(hub, caller, named, "manage");
  await change(hub, async (tx) => {
    const printer = await tx.db.printer.update({
      where: { id },
      data: { removedAt: new Date(), slug: null, isDefault: false },
    });
    await tx.db.binding.deleteMany({ where: { printerId: id } });
    const cancelled = await cancelJobsOf(tx, id, OPEN_STATES);
    await audit(tx, caller, "printer.deleted", printer, { cancelled });
    announceChange(tx, printer);
  });
}

/** A running batch stops at its next label, and goes on from there. */
export async function setPaused(
  hub: Printing,
  caller: Caller,
  named: string,
  paused: boolean,
): Promise<void> {
  const { id } = await printerFor(hub, caller, named, "operate");
  await change(hub, async (tx) => {
    const [printer] = await tx.db.printer.updateManyAndReturn({
      where: { id, paused: !paused },
      data: { paused },
    });
    if (!printer) return;
    await audit(tx, caller, paused ? "printer.paused" : "printer.resumed", printer);
    announceChange(tx, printer);
  });
}

export async function clearQueue(hub: Printing, caller: Caller, named: string): Promise<void> {
  const printer = await printerFor(hub, caller, named, "operate");
  await change(hub, async (tx) => {
    const cancelled = await cancelJobsOf(tx, printer.id, ["queued", "paused"]);
    await audit(tx, caller, "printer.queue_cleared", printer, { cancelled });
  });
}
