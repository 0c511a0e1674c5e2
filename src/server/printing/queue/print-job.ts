import { setImmediate as yieldToOthers } from "node:timers/promises";
import type { Label } from "@/bitmap/bitmap";
import { drawPage, variantsOf } from "@/label/document";
import type { PrintRun } from "@/printer/driver";
import type { Fault } from "@/printer/faults";
import type { Identity } from "@/server/identity/identity";
import { contentOf } from "../jobs/read";
import { printOptions } from "../orders/schemas";
import { settingsOf, tuningOf } from "../printers/settings";
import { loadedMedia, recordStatus, statusOf } from "../printers/status";
import { lengthOf } from "../rolls/picture";
import { surfaceOf } from "../rolls/surface";
import { cutsFor } from "./cuts";
import { type Ending, Progress, type Task } from "./progress";

/**
 * Prints what is left of a job as one printer job. The row says `printing` before the first byte leaves, and
 * counts each label before the next is sent. So after a crash at most one label is in doubt, and none is repeated.
 * `refusal` is the fault if the printer took no label at all, and `doubt` says that it may still have one.
 */
export async function printJob(hub: Identity, task: Task): Promise<{ refusal?: Fault; doubt: boolean }> {
  const { printer, driver, job: queued } = task;
  const options = printOptions.parse(queued.options);
  const fine = options.high_resolution && !statusOf(printer)?.coarseTape;
  const surface = surfaceOf(printer.model, loadedMedia(printer), fine);
  if (!surface) return { doubt: task.afterDoubt };
  const settings = settingsOf(printer);
  const {
    nudge_across_mm: across = settings.nudge_across_mm,
    nudge_along_mm: along = settings.nudge_along_mm,
  } = options;
  const progress = new Progress(hub, task, surface);
  let statusWrites = Promise.resolve(printer);

  let ending: Ending;
  try {
    const content = await contentOf(hub, queued.id);
    let drawn: { page: number; label: Label } | undefined;
    // The driver draws the next label before the last one is out.
    const lengths: number[] = [];
    const run: PrintRun = {
      modelId: surface.modelId,
      mediumId: surface.id,
      cut: await cutsFor(hub, queued, surface),
      nudge: { across, along },
      tuning: tuningOf(printer),
      afterDoubt: task.afterDoubt,
      count: queued.labelCount - queued.labelsPrinted,
      async label(index) {
        const page = Math.floor((queued.labelsPrinted + index) / options.copies);
        // The drawing library frees its memory only between turns of the event loop.
        if (index > 0) await yieldToOthers();
        const copy = (queued.labelsPrinted + index) % options.copies;
        if (drawn?.page !== page || variantsOf(content) > 1)
          drawn = {
            page,
            label: await drawPage(content, page, { ...surface, mirror: options.mirror }, copy),
          };
        lengths.push(lengthOf(drawn.label, surface));
        return drawn.label;
      },
      begin: () => progress.begin(),
      stopRequested: () => progress.mustStop || task.stopping() || !task.leased(),
      onPrinted: (confirmed) => progress.count(confirmed, lengths.shift() ?? 0),
      onLeaving: () => progress.leaving(),
      onHeld: () => progress.hold(),
      onStatus(status) {
        statusWrites = statusWrites.then((row) => recordStatus(hub, row, status).catch(() => row));
      },
    };
    ending = await driver.print(run);
  } catch (error) {
    ending = { end: "threw", error };
  }
  await statusWrites;
  await progress.settle(ending);
  const { labelsPrinted, run } = progress.job;
  const tookNone = labelsPrinted === queued.labelsPrinted && !progress.wasHeld;
  return {
    refusal: ending.end === "blocked" && tookNone ? ending.fault : undefined,
    doubt: run === queued.run ? task.afterDoubt : ["held", "in_doubt", "threw"].includes(ending.end),
  };
}
