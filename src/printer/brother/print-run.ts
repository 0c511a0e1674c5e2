import type { PrintRun, RunOutcome } from "../driver";
import type { Fault } from "../faults";
import { encodePage, type JobSettings } from "./encode";
import { brotherMedium, brotherModel } from "./models";

export type Halt = Extract<RunOutcome, { fault: Fault }>;
export type PageResult = { end: "printed"; confirmed: boolean } | Halt;

/** One job's exchange with a printer. USB and the network differ in how they learn that a label came out. */
export interface Conversation {
  /** Whether every page sent so far is known to have left the printer's buffer. */
  readonly caughtUp: boolean;
  /** Looks for a reason not to send the next page. */
  check(): Promise<Halt | null>;
  send(page: Uint8Array, last: boolean): Promise<PageResult>;
  /** Closes a job that did not get its last page. */
  abandon(): Promise<void>;
}

/** After these, a label that had begun may be whole although the printer never said so. */
const MAY_FOLLOW_A_WHOLE_LABEL: readonly Fault[] = ["printer_jam", "printer_offline", "printer_error"];

/** What a fault that the printer reported means for the label it had not yet completed. */
export function haltFor(fault: Fault, labelBegun: boolean): Halt {
  return { end: labelBegun && MAY_FOLLOW_A_WHOLE_LABEL.includes(fault) ? "in_doubt" : "blocked", fault };
}

/** Sends a run page by page. A page is never sent twice. */
export async function printRun(
  run: PrintRun,
  conversation: Conversation,
  link: Pick<JobSettings, "network" | "reportedMediaType">,
): Promise<RunOutcome> {
  const model = brotherModel(run.modelId);
  const settings = { ...link, model, medium: brotherMedium(model, run.mediumId), cut: run.cut };
  let jobOpen = false;
  try {
    for (let index = 0; index < run.count; index++) {
      const label = await run.label(index);
      const halt = await conversation.check();
      if (halt) return halt;

      // Abandoning a job could discard pages still in the printer's buffer. Then this page closes it instead.
      const stopping = run.stopRequested();
      if (stopping && conversation.caughtUp) return { end: "stopped" };
      const last = stopping || index === run.count - 1;
      const page = encodePage(label, settings, { first: index === 0, last });
      if (index === 0 && !(await run.begin())) return { end: "stopped" };

      jobOpen = true;
      const result = await conversation.send(page, last);
      if (result.end !== "printed") return result;
      jobOpen = !last;
      await run.onPrinted(result.confirmed);
      if (last && index < run.count - 1) return { end: "stopped" };
    }
    return { end: "finished" };
  } finally {
    if (jobOpen) await conversation.abandon();
  }
}
