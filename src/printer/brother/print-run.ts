import type { PrintRun, RunOutcome } from "../driver";
import type { Fault } from "../faults";
import type { Transfer } from "../transports/port";
import { type EncodedPage, encodePage, type JobSettings } from "./encode";
import { brotherMedium, brotherModel } from "./models";

export interface Page extends EncodedPage {
  last: boolean;
}

/** One job's exchange with a printer. USB and the network differ in how they learn that a label came out. */
export interface Conversation {
  /** False once pages have been sent that the printer was not seen to take up. */
  readonly caughtUp: boolean;
  /** Looks for a reason not to send the next page. */
  check(): Promise<RunOutcome | null>;
  send(page: Page): Transfer;
  /** Tells the run what becomes of the page. Null once the next may follow. */
  follow(page: Page, transfer: Transfer): Promise<RunOutcome | null>;
  /** Sees out a label that is still moving, and closes a job that did not get its last page. */
  end(outcome: RunOutcome, jobOpen: boolean): Promise<RunOutcome>;
}

export const LOST: RunOutcome = { end: "in_doubt", fault: "printer_offline" };

/** After these, a label that had begun may be whole although the printer never said so. */
export const MAY_FOLLOW_A_WHOLE_LABEL: readonly Fault[] = ["printer_jam", "printer_offline", "printer_error"];

/** Sends a run page by page, and prepares each while the one before it prints. A page is never sent twice. */
export async function printRun(
  run: PrintRun,
  conversation: Conversation,
  link: Pick<JobSettings, "network" | "reportedMediaType">,
): Promise<RunOutcome> {
  const model = brotherModel(run.modelId);
  const settings = {
    ...link,
    model,
    medium: brotherMedium(model, run.mediumId),
    cut: run.cut,
    nudge: run.nudge,
  };
  let jobOpen = false;

  async function prepare(index: number): Promise<{ page: Page; asLast(): Page }> {
    const label = await run.label(index);
    const encode = (last: boolean): Page => ({
      ...encodePage(label, settings, { first: index === 0, last }),
      last,
    });
    return { page: encode(index === run.count - 1), asLast: () => encode(true) };
  }

  async function sendAll(): Promise<RunOutcome> {
    let next = prepare(0);
    for (let index = 0; ; index++) {
      const prepared = await next;
      const halt = await conversation.check();
      if (halt) return halt;

      // Abandoning a job could discard pages still in the printer's buffer. Then this page closes it instead.
      const stopping = run.stopRequested();
      if (stopping && conversation.caughtUp) return { end: "stopped" };
      const page = stopping ? prepared.asLast() : prepared.page;
      if (index === 0 && !(await run.begin())) return { end: "stopped" };

      jobOpen = true;
      const transfer = conversation.send(page);
      // Drawing holds up the process, so it waits until the page is on its way.
      if (!page.last) next = transfer.settled.then(() => prepare(index + 1));
      next.catch(() => undefined);
      const outcome = await conversation.follow(page, transfer).finally(() => transfer.cancel());
      if (outcome) return outcome;
      jobOpen = !page.last;
      if (page.last) return { end: index === run.count - 1 ? "finished" : "stopped" };
    }
  }

  const outcome = await sendAll().catch(async (error: unknown) => {
    await conversation.end({ end: "stopped" }, jobOpen);
    throw error;
  });
  return conversation.end(outcome, jobOpen);
}
