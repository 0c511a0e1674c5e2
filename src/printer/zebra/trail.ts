import type { Fate } from "../answering/dialect";
import type { Link } from "../answering/link";
import { LOST } from "../answering/send-run";
import { TIMING } from "../driver";
import type { Fault } from "../faults";
import type { Look } from "./watch";

/** `~HS` overtakes the queue, so what a printer has been sent may not show in it for this long. */
export const SETTLE_MS = 2_000;
/** No printer starts afresh in less. One that has may have fed labels, or lost the last step of its counter. */
const RESTART_MS = 5_000;

/**
 * Works out what became of one label. A fault loses nothing: the printer keeps the label, and prints a spoilt one
 * again by itself. So a label is sent again only where it is sure that the printer neither printed nor has it.
 */
export class Trail {
  /** What keeps the label in the printer at the moment. */
  heldBy: Fault | undefined;

  /** It was seen in the queue. */
  #seen = false;
  #troubled = false;
  /** Something has happened unseen since it was last in the queue. */
  #gap: "silence" | "break" | "restart" | undefined;
  /** Since when a fault has kept it in the queue, and the count that was read last meanwhile. */
  #stuck: { since: number; count: number | null } | undefined;
  /** A fault hid the queue, and it has not been seen there since. Somebody may have cancelled it. */
  #hidden = false;
  #heardAt: number;
  #state: { queue: Look["queue"] | "held"; since: number; looks: number };

  constructor(
    private readonly link: Link,
    private countBefore: number | null,
    private readonly printMs: number,
    /** It answered `~HS` before the label, so silence to that is a fault, even one that has passed since. */
    private readonly showsQueue: boolean,
  ) {
    this.#heardAt = link.clock.now();
    this.#state = { queue: "held", since: this.#heardAt, looks: 0 };
  }

  /** The connection broke. */
  broke(): void {
    if (this.#gap !== "restart") this.#gap = "break";
    this.#state.queue = "held";
  }

  /** Null while it is too early to say. `half`: the format never arrived whole. */
  judge(look: Look | null, fault: Fault | undefined): Fate | "half" | null {
    const now = this.link.clock.now();
    // A spoilt label may be counted. Where no queue shows whether it has been printed again, only a later step does.
    if (look && !look.queue && this.heldBy && !fault && this.countBefore !== null)
      this.countBefore = look.count;
    this.heldBy = fault;
    this.#troubled ||= fault !== undefined;
    if (!look) return null;
    if (now - this.#heardAt > RESTART_MS)
      this.#gap = this.#gap && this.#gap !== "silence" ? "restart" : "silence";
    this.#heardAt = now;
    if (look.queue === "busy" || look.queue === "peeling") [this.#seen, this.#gap] = [true, undefined];
    if (this.#wasDropped(look, fault, now)) return { end: "in_doubt", fault: "nothing_printed" };
    const queue = fault ? "held" : look.queue;
    if (queue !== this.#state.queue) this.#state = { queue, since: now, looks: 0 };
    this.#state.looks++;

    // A spoilt label and a feed move the counter too, so it needs the queue or a sound printer to agree.
    const moved = look.count !== null && this.countBefore !== null && look.count > this.countBefore;
    const mayBeLost = this.#gap === "restart" || (this.#gap === "break" && this.#troubled);
    const agrees = look.queue || this.showsQueue ? look.queue === "empty" : !fault;
    if (moved && !mayBeLost && agrees) {
      this.link.learnt = { ...this.link.learnt, counts: true };
      return { confirmed: true };
    }
    const lasted = now - this.#state.since;
    if (queue === "half") return lasted > SETTLE_MS && this.#isCutOff() ? "half" : null;
    return (queue ?? "empty") === "empty" ? this.#atRest(look, lasted) : null;
  }

  /** Whether it has left the queue while nothing could print. A pause lets the label in progress finish. */
  #wasDropped({ queue, count }: Look, fault: Fault | undefined, now: number): boolean {
    const stuck = this.#stuck;
    this.#stuck = fault && queue === "busy" ? { since: stuck?.since ?? now, count } : undefined;
    this.#hidden =
      queue === undefined ? this.#hidden || fault !== undefined : this.#hidden && queue === "empty";
    if (!stuck || !fault || queue !== "empty" || this.#gap || count !== stuck.count) return false;
    return fault !== "device_paused" || now - stuck.since > this.printMs + SETTLE_MS;
  }

  /** The printer is sound and has nothing to do, and no counter has said that the label is out. */
  #atRest({ queue, count }: Look, restedMs: number): Fate | null {
    const hasCounter = count !== null && this.countBefore !== null;
    const stoodStill = this.link.learnt.counts && hasCounter && count === this.countBefore;
    if (this.#isCutOff()) {
      if (restedMs < SETTLE_MS + this.printMs) return null;
      return stoodStill && queue && this.#gap === "break"
        ? { end: "blocked", fault: "printer_offline" }
        : LOST;
    }
    const isPlain = this.#seen && !this.#troubled && !this.#gap;
    if (stoodStill && !isPlain) {
      // Somebody has cancelled it at the printer, or the printer does not speak ZPL at the moment.
      return restedMs > TIMING.printStart + this.printMs
        ? { end: "in_doubt", fault: "nothing_printed" }
        : null;
    }
    // The counter is read before the queue, so it gets a second look.
    const hasLeft = this.#seen && !this.#gap && !stoodStill && (!hasCounter || this.#state.looks > 1);
    // Where no queue shows, a counter gets time to prove that it works.
    const graceMs = hasCounter && !queue ? TIMING.printStart : 0;
    if (!hasLeft && restedMs < this.printMs + graceMs) return null;
    this.link.learnt = { ...this.link.learnt, counts: false };
    return { confirmed: queue !== undefined && !this.#gap && !this.#hidden && (this.#seen || !hasCounter) };
  }

  #isCutOff(): boolean {
    return this.#gap === "break" || this.#gap === "restart";
  }
}
