import type { CutOptions } from "@/printer/driver";
import type { Job } from "@/server/core/database/generated/client";
import type { Identity } from "@/server/identity/identity";
import { PRINT_ORDER } from "../job-states";
import { printOptions } from "../orders/schemas";
import type { RollSurface } from "../rolls/surface";

/**
 * A tape printer feeds and wastes a piece of tape for every job. So a job of a batch is chained to the next,
 * if that is what prints next. It is decided this late so that a cancelled item leaves no label in the printer.
 */
export async function cutsFor(hub: Identity, job: Job, surface: RollSurface): Promise<CutOptions> {
  const options = printOptions.parse(job.options);
  const cuts = {
    autoCut: options.auto_cut,
    every: options.cut_every,
    halfCut: options.half_cut && surface.halfCut,
    chain: options.chain,
  };
  if (!job.batchId || surface.nativeDirection !== "along") return cuts;
  const next = await hub.db.job.findFirst({
    where: { printerId: job.printerId, state: "queued", id: { not: job.id } },
    orderBy: PRINT_ORDER,
    select: { batchId: true },
  });
  // Half cuts keep a batch on one strip, which full cuts between its jobs would undo.
  return {
    ...cuts,
    autoCut: cuts.autoCut && !cuts.halfCut,
    chain: cuts.chain || next?.batchId === job.batchId,
  };
}
