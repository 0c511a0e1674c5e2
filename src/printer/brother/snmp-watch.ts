import type { Clock } from "../clock";
import { type Learnt, type PrinterStatus, TIMING } from "../driver";
import type { SnmpTarget } from "../transports/snmp";
import type { Wiring } from "../transports/wiring";
import { Oid, Phase } from "./protocol";
import { type Known, readStatus } from "./status";
import { parseStatusBlock, type StatusBlock } from "./status-block";

export interface Look {
  at: number;
  block: StatusBlock;
  status: PrinterStatus;
  /** Printing or cooling. With a fault: it has a page that it could not print. */
  working: boolean;
  /** Pages printed in the printer's life, where it counts them. */
  pages: number | null;
}

/** A printer's agent is a small processor with other work. With the burst, this stays under 20 a second. */
const REQUESTS = { perSecond: 16, burst: 10 };
/** After so many errors in a row the printer seems to have no counter, and is asked for it only now and then. */
const COUNTER = { tries: 3, againMs: 10_000 };

/** Follows one network printer by SNMP, during jobs and between them. */
export class SnmpWatch {
  learnt: Learnt;
  last: Look | undefined;
  /** It has been seen at work on a page that nobody has accounted for, and may have more. */
  mayHoldPage = false;

  readonly #clock: Clock;
  #silentSince: number | undefined;
  #restingSince: number | undefined;
  #workingSince: number | undefined;
  #counterErrors = { count: 0, since: 0, at: 0 };
  #nextRequestAt = -Infinity;

  constructor(
    private readonly target: SnmpTarget,
    private readonly known: Known & { learnt?: Learnt },
    private readonly wiring: Wiring,
  ) {
    this.#clock = wiring.clock;
    this.learnt = known.learnt ?? { reports: false, counts: false };
  }

  get silentFor(): number {
    return this.#since(this.#silentSince);
  }

  /** For how long it has been seen to do nothing, without a fault. */
  get restingFor(): number {
    return this.#since(this.#restingSince);
  }

  /** The printer is switched off, so its silence says nothing of SNMP. */
  restart(): void {
    this.last = this.#silentSince = undefined;
  }

  /** SNMP seems to have been switched off. */
  giveUp(): void {
    this.learnt = { ...this.learnt, reports: false };
    this.restart();
  }

  /** Null without an answer. A printer at work on one page for longer than `patienceMs` gets `printer_busy`. */
  async look(patienceMs = TIMING.stall): Promise<Look | null> {
    const askedAt = this.#clock.now();
    const reading = await this.#read();
    if (!reading) {
      this.#silentSince ??= askedAt;
      this.#restingSince = undefined;
      return null;
    }
    const [at, { block, pages }, before] = [this.#clock.now(), reading, this.last?.pages ?? null];
    const status = readStatus(block, this.known);
    const working = block.phase === Phase.printing || status.cooling;
    const moved = pages !== null && before !== null && pages !== before;
    const healthy = status.faults.length === 0;
    if (moved) this.#restingSince = this.#workingSince = undefined;
    this.#silentSince = undefined;
    this.#restingSince = healthy && !working ? (this.#restingSince ?? at) : undefined;
    this.#workingSince = healthy && working && !status.cooling ? (this.#workingSince ?? at) : undefined;
    this.mayHoldPage = working || (this.mayHoldPage && this.restingFor < TIMING.rest);
    if (this.#since(this.#workingSince) > patienceMs) status.faults.push("printer_busy");

    const counts = pages !== null && (this.learnt.counts || (moved && pages > before));
    this.learnt = { reports: true, counts };
    return (this.last = { at, block, pages, working, status: { ...status, learnt: this.learnt } });
  }

  /** The block and the counter come in one request, so that they agree. */
  async #read(): Promise<Pick<Look, "block" | "pages"> | null> {
    const errors = this.#counterErrors;
    const isDue = (): boolean => errors.count < COUNTER.tries || this.#since(errors.at) > COUNTER.againMs;
    const isOwed = (): boolean => this.learnt.counts && this.#since(errors.since) < TIMING.silence;
    while (isDue() || isOwed()) {
      const reading = await this.#get([Oid.statusBlock, Oid.pageCounter]);
      if (reading !== "refused") {
        if (reading) errors.count = 0;
        return reading;
      }
      errors.at = this.#clock.now();
      if (errors.count++ === 0) errors.since = errors.at;
      // Without a counter that is known to work, a reading would be half the truth.
      if (errors.count >= COUNTER.tries && isOwed()) return null;
    }
    const reading = await this.#get([Oid.statusBlock]);
    return reading === "refused" ? null : reading;
  }

  async #get(oids: string[]): Promise<Pick<Look, "block" | "pages"> | "refused" | null> {
    const [now, apart] = [this.#clock.now(), 1000 / REQUESTS.perSecond];
    this.#nextRequestAt = Math.max(this.#nextRequestAt + apart, now - REQUESTS.burst * apart);
    if (this.#nextRequestAt > now) await this.#clock.wait(this.#nextRequestAt - now);

    const answer = await this.wiring.snmpGet(this.target, oids);
    if (typeof answer === "string") return answer === "refused" ? answer : null;
    const [bytes, pages] = answer;
    const block = bytes instanceof Uint8Array ? parseStatusBlock(bytes) : null;
    return block && { block, pages: typeof pages === "number" ? pages : null };
  }

  #since(time: number | undefined): number {
    return time === undefined ? 0 : this.#clock.now() - time;
  }
}
