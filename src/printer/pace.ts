import type { Clock } from "./clock";

const SHORTEST_PAUSE_MS = 5;
/** The close looks begin this long before the end is expected. */
const LEAD_MS = 10;

/**
 * Says when to look at a printer next: seldom while a label is sure to be printing, and often around its expected
 * end, since the printer stands still from then until the hub has noticed.
 */
export class Pace {
  /** The share of its estimate for which the last label was still seen printing. */
  #share = 0;
  #label = { sentAt: 0, estimateMs: 1, busyFor: 0 };

  constructor(
    private readonly clock: Clock,
    private readonly longestPauseMs: number,
  ) {}

  begin(estimateMs: number): void {
    this.#share = this.#label.busyFor / this.#label.estimateMs;
    this.#label = { sentAt: this.clock.now(), estimateMs, busyFor: 0 };
  }

  /** Call it after each look that did not find the label out. */
  pause(): Promise<void> {
    const label = this.#label;
    const elapsed = this.clock.now() - label.sentAt;
    const late = elapsed - (this.#share * label.estimateMs - LEAD_MS);
    label.busyFor = elapsed;
    const pause = late < 0 ? -late : late / 4;
    return this.clock.wait(Math.min(this.longestPauseMs, Math.max(SHORTEST_PAUSE_MS, pause)));
  }
}
