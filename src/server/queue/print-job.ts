import { setImmediate as yieldToOthers } from "node:timers/promises";
import type { Label } from "@/bitmap/bitmap";
import { renderPage, variantsOf } from "@/label/document";
import type { PrintRun } from "@/printer/driver";
import type { Fault } from "@/printer/faults";
import { cutsFor } from "../batches/cuts";
import { contentOf } from "../jobs/read";
import { lengthOf } from "../labels/picture";
import { printOptions } from "../labels/schemas";
import { surfaceOf } from "../labels/surface";
import { loadedMedia, recordStatus } from "../printers/status";
import type { Store } from "../runtime";
import { type Ending, Progress, type Task } from "./progress";

/**
 * Prints what is left of a job as one printer job. The row says `printing` before the first byte leaves, and
 * counts each label before the next is sent. So after a crash at most one label is in doubt, and none is repeated.
 * Answers with the fault, if the printer took no label at all.
 */
export async function printJob(hub: Store, task: Task): Promise<{ refusal?: Fault }> {
  const { printer, driver, job: queued } = task;
  const options = printOptions.parse(queued.options);
  const surface = surfaceOf(printer.model, loadedMedia(printer), options.high_resolution);
  if (!surface) return {};
  const progress = new Progress(hub, task, surface);
  let statusWrites = Promise.resolve(printer);

  let ending: Ending;
  try {
    const content = await contentOf(hub, queued.id);
    let drawn: { page: number; label: Label } | undefined;
    // A driver may draw the next label before the last one is out.
    const lengths: number[] = [];
    const run: PrintRun = {
      modelId: surface.modelId,
      mediumId: surface.id,
      cut: await cutsFor(hub, queued, surface),
      count: queued.labelCount - queued.labelsPrinted,
      async label(index) {
        const page = Math.floor((queued.labelsPrinted + index) / options.copies);
        // The drawing library frees its memory only between turns of the event loop.
        if (index > 0) await yieldToOthers();
        const copy = (queued.labelsPrinted + index) % options.copies;
        if (drawn?.page !== page || variantsOf(content) > 1)
          drawn = { page, label: await renderPage(content, page, surface, copy) };
        lengths.push(lengthOf(drawn.label, surface));
        return drawn.label;
      },
      begin: () => progress.begin(),
      stopRequested: () => progress.mustStop || task.stopping() || !task.leased(),
      onPrinted: (confirmed) => progress.count(confirmed, lengths.shift() ?? 0),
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
  return ending.end === "blocked" && progress.job.labelsPrinted === queued.labelsPrinted
    ? { refusal: ending.fault }
    : {};
}
