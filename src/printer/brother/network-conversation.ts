import type { Clock } from "../clock";
import { patienceFor, type PrintRun, type RunOutcome, TIMING } from "../driver";
import type { Fault } from "../faults";
import { Pace } from "../pace";
import { Transfer } from "../transports/port";
import type { TcpPort } from "../transports/tcp";
import { PageTrail } from "./page-trail";
import { type Conversation, LOST, type Page } from "./print-run";
import { StatusType } from "./protocol";
import type { Look, SnmpWatch } from "./snmp-watch";
import { readStatus } from "./status";
import { RESET, StatusLine } from "./status-line";

const POLL_MS = 250;
/** The look that saw a label out serves as the check for the next, unless the hub has been slow since. */
const LOOK_HOLDS_MS = 250;
/** For the printer's close, once it is known to have read all that matters. */
const PARTING_MS = 3_000;

/**
 * Sends one page, and watches by SNMP until it is out. Without SNMP, or where the printer shows no sign of its
 * pages, they follow each other as fast as it reads them, and only count as sent.
 */
export class NetworkConversation implements Conversation {
  caughtUp = true;
  readonly #pace: Pace;
  #line: StatusLine<TcpPort> | undefined;
  /** What the print connection has told. Most printers say nothing on it. */
  #heard: { closed: boolean; completed: boolean; fault?: Fault } = { closed: false, completed: false };
  #look: Look | null = null;
  #counterIsDead = false;
  /** The estimate for all the pages that were sent unseen. */
  #unseenMs = 0;

  constructor(
    private readonly connect: () => Promise<TcpPort | null>,
    private readonly watch: SnmpWatch | undefined,
    private readonly run: PrintRun,
    private readonly clock: Clock,
  ) {
    this.#pace = new Pace(clock, POLL_MS);
  }

  async check(): Promise<RunOutcome | null> {
    const halt = (fault: Fault): RunOutcome => ({ end: this.caughtUp ? "blocked" : "in_doubt", fault });
    const { watch, run } = this;
    await this.#listen();
    while (watch) {
      if (!this.#look || this.clock.now() - this.#look.at > LOOK_HOLDS_MS) await this.#lookNow();
      if (this.#look) {
        const { faults, mediumId } = this.#look.status;
        const fault = faults[0] ?? (mediumId && mediumId !== run.mediumId ? "tape_mismatch" : undefined);
        if (fault) return halt(fault);
        // Another job's label must not be taken for ours.
        const mayHoldPage = watch.mayHoldPage || (run.afterDoubt && !this.#line);
        if (!this.caughtUp || !mayHoldPage || watch.restingFor >= TIMING.rest) break;
      } else if (!this.#line || this.#heard.closed || watch.silentFor > TIMING.silence) {
        return halt("printer_offline");
      }
      if (run.stopRequested() && this.caughtUp) return { end: "stopped" };
      this.#look = null;
      await this.clock.wait(POLL_MS);
    }
    if (!this.#line) {
      const port = await this.connect();
      this.#line = port ? new StatusLine(port, this.clock) : undefined;
    }
    const fault = this.#heard.fault ?? (!this.#line || this.#heard.closed ? "printer_offline" : undefined);
    return fault ? halt(fault) : null;
  }

  send({ bytes }: Page): Transfer {
    if (!this.#line) throw new Error("A page was sent unchecked");
    this.#heard.completed = false;
    return new Transfer(this.#line.port, bytes, this.clock);
  }

  async follow(page: Page, transfer: Transfer): Promise<RunOutcome | null> {
    const { watch, run } = this;
    if (!watch || !this.#look || !this.caughtUp) return this.#handOver(page, transfer);
    const trail = new PageTrail(this.#look, transfer, patienceFor(page.printMs), this.#counterIsDead);
    this.#pace.begin(page.printMs);
    for (;;) {
      await this.#pace.pause();
      const look = await this.#lookNow(patienceFor(page.printMs));
      if (!look && (this.#heard.closed || watch.silentFor > TIMING.silence)) return LOST;
      const verdict = look && trail.judge(look, this.#heard);
      if (verdict === "unseen") return this.#handOver(page, transfer);
      if (verdict && "end" in verdict) return verdict;
      if (verdict) {
        this.#counterIsDead ||= verdict.counterIsDead;
        watch.mayHoldPage = look.working;
        this.#heard.fault = undefined;
        await run.onPrinted(verdict.confirmed);
        return null;
      }
      if (trail.heldBy && !(await run.onHeld())) return { end: "held", fault: trail.heldBy };
    }
  }

  async end(outcome: RunOutcome, jobOpen: boolean): Promise<RunOutcome> {
    const port = this.#line?.port;
    if (!port) return outcome;
    // A reset could cancel a page that the printer still has.
    const isEmpty = this.caughtUp && (outcome.end === "stopped" || outcome.end === "blocked");
    if (jobOpen && isEmpty) await new Transfer(port, RESET, this.clock).completes(PARTING_MS);
    await port.end(this.caughtUp || "fault" in outcome ? PARTING_MS : patienceFor(this.#unseenMs));
    await port.close();
    return outcome;
  }

  /** A finished write has only reached our own buffers. The printer's close says that it has read them all. */
  async #handOver(page: Page, transfer: Transfer): Promise<RunOutcome | null> {
    this.caughtUp = false;
    this.#look = null;
    const patience = patienceFor((this.#unseenMs += page.printMs));
    if (!(await transfer.completes(patience))) return LOST;
    if (page.last) {
      const delivered = await this.#line?.port.end(patience);
      const fault = (await this.#lookNow())?.status.faults[0] ?? this.#heard.fault;
      if (fault) return { end: "in_doubt", fault };
      if (!delivered) return LOST;
    }
    await this.run.onPrinted(false);
    return null;
  }

  async #lookNow(patienceMs?: number): Promise<Look | null> {
    this.#look = (await this.watch?.look(patienceMs)) ?? null;
    if (this.#look) this.run.onStatus(this.#look.status);
    await this.#listen();
    return this.#look;
  }

  async #listen(): Promise<void> {
    const blocks = await this.#line?.drain().catch(() => null);
    this.#heard.closed ||= blocks === null;
    for (const block of blocks ?? []) {
      this.#heard.completed ||= block.type === StatusType.completed;
      if (block.type === StatusType.error) this.#heard.fault = readStatus(block, this.run).faults[0];
    }
  }
}
