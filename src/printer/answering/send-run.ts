import { patienceFor, type PrintRun, type RunOutcome, TIMING } from "../driver";
import type { Dialect, Fate, Page } from "./dialect";
import type { Link } from "./link";

export const LOST: RunOutcome = { end: "in_doubt", fault: "printer_offline" };
const GONE: RunOutcome = { end: "blocked", fault: "printer_offline" };

/** Between two looks at a printer that is in trouble. */
export const TROUBLE_POLL_MS = 500;

/**
 * Sends a run label by label, and prepares each while the one before it prints. A label is never sent twice.
 * To a printer that has never answered the labels go unchecked, and count once they are sent.
 */
export async function sendRun(run: PrintRun, link: Link, dialect: Dialect): Promise<RunOutcome> {
  const conversation = dialect.converse(run);
  const mute = link.learnt.reports ? undefined : dialect.ifMute;
  const prepare = async (index: number): Promise<Page> => conversation.encode(await run.label(index), index);
  let sent = 0;
  let closed: Promise<boolean> | undefined;

  /** False if labels that were counted as sent may not have arrived. */
  async function close(isSound: boolean): Promise<boolean> {
    const closing = conversation.closing(isSound && sent > 0);
    if (!mute) await link.tell(closing);
    if (!mute || sent === 0) return true;
    return isSound && link.isOpen && !(await write(closing, 0)) && link.flush(TIMING.printStart);
  }

  /** A full printer stops reading, and goes on once somebody has seen to it. Null once all is taken. */
  async function write(bytes: Uint8Array, printMs: number): Promise<RunOutcome | null> {
    const transfer = link.send(bytes);
    while (transfer.state === "sending") {
      await link.clock.wait(TROUBLE_POLL_MS, transfer.settled);
      if (link.clock.now() - transfer.progressAt < patienceFor(printMs)) continue;
      run.onStatus({ ...link.statusFrom(null), reported: false, faults: ["printer_silent"] });
      if (await run.onHeld()) continue;
      transfer.cancel();
      await link.close();
      return { end: "in_doubt", fault: "printer_silent" };
    }
    if (transfer.state === "sent") return null;
    await link.close();
    return LOST;
  }

  async function deliver({ pieces, printMs }: Page): Promise<RunOutcome | null> {
    for (const [at, piece] of pieces.entries()) {
      const [fault] = at === 0 || mute ? [] : ((await dialect.ask())?.faults ?? ["printer_silent" as const]);
      const halt: RunOutcome | null = fault ? { end: "in_doubt", fault } : await write(piece, printMs);
      if (halt) return halt;
    }
    return null;
  }

  async function sendAll(): Promise<RunOutcome> {
    for (let next = prepare(0); ;) {
      const page = await next;
      const halt = mute ? null : await conversation.ready().catch(() => GONE);
      if (halt) return halt;
      if (run.stopRequested() || (sent === 0 && !(await run.begin()))) return { end: "stopped" };

      if (mute && run.afterDoubt && sent === 0) await link.tell(mute.recovery);
      const isLast = ++sent === run.count;
      const broken = await deliver(page).catch(() => LOST);
      if (broken && (mute || broken !== LOST)) return broken;
      // Drawing holds up the process, so it waits until the page is on its way.
      if (!isLast) (next = prepare(sent)).catch(() => undefined);
      const fate: Fate = mute ? { confirmed: false } : await conversation.follow(page).catch(() => LOST);
      if ("end" in fate) return fate;
      // The job is over for the printer before it is for the queue.
      if (isLast && !(await (closed = close(true)))) return LOST;
      await run.onPrinted(fate.confirmed);
      if (isLast) return { end: "finished" };
    }
  }

  const outcome = await sendAll().catch(async (error: unknown) => {
    await (closed ?? close(true));
    throw error;
  });
  const isSound = !("fault" in outcome);
  return (await (closed ?? close(isSound))) || !isSound ? outcome : LOST;
}
