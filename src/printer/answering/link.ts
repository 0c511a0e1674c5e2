import type { Clock } from "../clock";
import { type DriverOptions, type Learnt, type PrinterStatus, TIMING, unreportedStatus } from "../driver";
import { type Attached, type Port, Transfer } from "../transports/port";

/** Idle printers answer a read at once and with nothing, so reads go by a timer. */
const READ_PAUSE_MS = 50;
/** No answer is longer. What says more is not a printer. */
const MAX_ANSWER_BYTES = 4096;
/** An answer or two that fail to come are no news. */
const STATUS_HOLDS_MS = 5_000;

/** What a printer has said of itself. The rest of its status is as for one that says nothing. */
export type Said = Pick<PrinterStatus, "faults"> &
  Partial<Pick<PrinterStatus, "modelId" | "mediumId" | "labelsLeft">>;

/** The connection to a printer that says nothing unasked, and answers where it was asked. */
export class Link {
  readonly clock: Clock;
  learnt: Learnt;
  /** When it last answered. */
  heardAt = -Infinity;
  /** It has not answered since it was opened, or not the last question. A late answer may be on its way. */
  isUnsure = true;

  #attached: Attached | undefined;
  #port: Port | undefined;
  #said: Said | undefined;
  #silentSince: number | undefined;

  constructor(
    private readonly find: () => Promise<Attached>,
    { learnt = { reports: false, counts: false }, wiring }: DriverOptions,
  ) {
    [this.clock, this.learnt] = [wiring.clock, learnt];
  }

  get isOpen(): boolean {
    return this.#port !== undefined;
  }

  /** A `usblp` node is gone while the printer is open over USB, so the last socket stands. */
  async socket(): Promise<string | undefined> {
    if (!this.#port) this.#attached = await this.find().catch(() => this.#attached);
    return this.#attached?.socket;
  }

  /** Throws the fault of a printer that is not there. */
  async open(): Promise<void> {
    if (this.#port) return;
    this.#attached = await this.find();
    this.#port = await this.#attached.open();
    this.isUnsure = true;
  }

  async close(): Promise<void> {
    const port = this.#port;
    this.#port = undefined;
    await port?.close();
  }

  /** Gives a network printer `lingerMs` to read what it has been sent. False if the connection broke instead. */
  async flush(lingerMs: number): Promise<boolean> {
    const port = this.#port;
    if (!port) return false;
    // Some never close their side.
    return !port.end || (await port.end(lingerMs)) || port.read().then(Boolean, () => false);
  }

  send(bytes: Uint8Array): Transfer {
    return new Transfer(this.#opened(), bytes, this.clock);
  }

  /** For a few bytes that get no answer. False unless they were taken. */
  async tell(bytes: Uint8Array): Promise<boolean> {
    return this.isOpen && this.send(bytes).completes(TIMING.statusReply);
  }

  /** `parse` gives null until the answer is whole, and so does this if it never is. Rejects once the printer is gone. */
  async ask<Answer>(
    question: Uint8Array,
    parse: (bytes: Buffer) => Answer | null,
    waitMs: number,
  ): Promise<Answer | null> {
    const port = this.#opened();
    // An empty read can take a tenth of a second, so old answers are looked for only where there may be some.
    for (let old = 0, more = Number(this.isUnsure); more > 0 && old < MAX_ANSWER_BYTES; old += more)
      more = (await port.read()).length;
    this.isUnsure = true;
    const [transfer, deadline] = [this.send(question), this.clock.now() + waitMs];
    await this.clock.wait(waitMs, transfer.settled);
    let heard = Buffer.alloc(0);
    for (let pauses = 0; heard.length < MAX_ANSWER_BYTES;) {
      if (transfer.state === "failed") throw new Error("The printer takes no question");
      // Drawing holds up the process, so the port gets one more turn after the time is up.
      const isLate = this.clock.now() > deadline;
      if (isLate) await this.clock.wait(1);
      const bytes = await port.read();
      heard = Buffer.concat([heard, bytes]);
      const answer = bytes.length > 0 ? parse(heard) : null;
      if (answer !== null) {
        [this.isUnsure, this.heardAt] = [false, this.clock.now()];
        return answer;
      }
      if (isLate) break;
      if (bytes.length === 0) await this.clock.wait(Math.min(READ_PAUSE_MS, 1.5 ** pauses++));
    }
    return null;
  }

  /** The status of a printer that was asked. Silence on an open connection is not "offline". */
  statusFrom(said: Said | null): PrinterStatus {
    const now = this.clock.now();
    this.#silentSince = said ? undefined : (this.#silentSince ?? now);
    this.#said = said ?? (now - (this.#silentSince ?? now) < STATUS_HOLDS_MS ? this.#said : undefined);
    if (said) this.learnt = { ...this.learnt, reports: true };
    const { mediumId: _, ...bare } = unreportedStatus();
    const status = { ...bare, learnt: this.learnt };
    return this.#said
      ? { ...status, reported: true, ...this.#said }
      : { ...status, faults: ["printer_silent"] };
  }

  #opened(): Port {
    if (!this.#port) throw new Error("The connection is closed");
    return this.#port;
  }
}
