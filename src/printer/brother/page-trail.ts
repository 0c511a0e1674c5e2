import { type RunOutcome, TIMING } from "../driver";
import type { Fault } from "../faults";
import type { Transfer } from "../transports/port";
import { LOST, MAY_FOLLOW_A_WHOLE_LABEL } from "./print-run";
import type { Look } from "./snmp-watch";

/** A counter may move a little after the printing phase has ended. */
const COUNTER_LAG_MS = 2_000;
/** Looks further apart than this can miss a whole label, or a fault. */
const GAP_MS = 1_000;

/** `unseen`: the printer shows no sign of the page either way. Null: look again. */
type Verdict = { confirmed: boolean; counterIsDead: boolean } | RunOutcome | "unseen" | null;

/**
 * Works out from look after look what became of one page on a network printer. Such a printer keeps a page through
 * a fault and prints it afterwards, or else loses it. Only its counter tells which, once it has come to rest.
 */
export class PageTrail {
  /** Set once something has kept the page from coming out. */
  heldBy: Fault | undefined;
  readonly #pagesBefore: number | null;
  #begun = false;
  #hasGap = false;
  #lookedAt: number;
  #activeAt: number;

  constructor(
    before: Look,
    private readonly transfer: Transfer,
    private readonly patienceMs: number,
    counterIsDead: boolean,
  ) {
    this.#pagesBefore = counterIsDead ? null : before.pages;
    this.#lookedAt = this.#activeAt = transfer.progressAt;
  }

  judge({ at, pages, working, status }: Look, heard: { closed: boolean; completed: boolean }): Verdict {
    const { transfer } = this;
    const [fault] = status.faults;
    const moved = pages === null || this.#pagesBefore === null ? null : pages - this.#pagesBefore;
    if (moved === 1 && transfer.state === "sent" && (!working || fault))
      return { confirmed: true, counterIsDead: false };

    const afterGap = at - this.#lookedAt > GAP_MS;
    this.#lookedAt = at;
    this.#hasGap ||= afterGap;
    if (afterGap || fault || working) this.#activeAt = at;
    if (fault && fault !== "printer_busy" && (moved !== 0 || MAY_FOLLOW_A_WHOLE_LABEL.includes(fault)))
      return { end: "in_doubt", fault };
    this.heldBy = fault ?? this.heldBy;
    this.#begun ||= working;
    if (fault || working) return null;

    const restedFor = at - Math.max(this.#activeAt, transfer.progressAt);
    if (transfer.state !== "sent")
      return transfer.state === "failed" || restedFor > this.patienceMs ? LOST : null;
    // A counter that is known to work outranks the phase, which also ends when a label is dropped.
    const stoodStill = moved === 0 && status.learnt?.counts;
    if (this.heldBy && this.heldBy !== "printer_busy") {
      if (restedFor < TIMING.rest) return null;
      return { end: stoodStill ? "blocked" : "in_doubt", fault: this.heldBy };
    }
    const wentThrough = heard.completed || (this.#begun && restedFor >= (moved === 0 ? COUNTER_LAG_MS : 0));
    if (wentThrough && !stoodStill && !heard.closed)
      return { confirmed: heard.completed || !this.#hasGap, counterIsDead: moved === 0 };
    if (restedFor < TIMING.printStart) return null;
    if (heard.closed || this.#hasGap) return LOST;
    return stoodStill ? { end: "in_doubt", fault: "nothing_printed" } : "unseen";
  }
}
