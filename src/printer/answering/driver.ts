import {
  type Driver,
  type DriverOptions,
  type PrinterStatus,
  type PrintRun,
  type RunOutcome,
  unreportedStatus,
} from "../driver";
import { type Fault, faultOf } from "../faults";
import type { Attached } from "../transports/port";
import type { Dialect } from "./dialect";
import { Link } from "./link";
import { sendRun } from "./send-run";

/** How long a printer that has never answered is left unasked. Each try holds up its queue. */
const MUTE_HOLDS_MS = 30_000;

/** A printer that has to be asked, on USB, a `usblp` node or the network. */
export class AnsweringDriver implements Driver {
  readonly #link: Link;
  readonly #dialect: Dialect;
  /** A network printer serves one connection at a time, so none stays open between calls. */
  readonly #isShared: boolean;
  #muteAt = -Infinity;

  constructor(options: DriverOptions, find: () => Promise<Attached>, dialectOn: (link: Link) => Dialect) {
    this.#link = new Link(find, options);
    this.#dialect = dialectOn(this.#link);
    this.#isShared = options.connection.type === "tcp";
  }

  socket(): Promise<string | undefined> {
    return this.#link.socket();
  }

  async readStatus({ fresh = false } = {}): Promise<PrinterStatus> {
    if (!fresh && this.#link.clock.now() - this.#muteAt < MUTE_HOLDS_MS) return this.#unreported();
    this.#muteAt = -Infinity;
    const status = await this.#ask().catch((error: unknown) => this.#unreported(faultOf(error)));
    if (this.#isShared) await this.close();
    return status;
  }

  async print(run: PrintRun): Promise<RunOutcome> {
    const link = this.#link;
    let outcome: RunOutcome | undefined;
    try {
      const fault = await link.open().then(() => null, faultOf);
      return (outcome = fault ? { end: "blocked", fault } : await sendRun(run, link, this.#dialect));
    } finally {
      const isSound = outcome && !("fault" in outcome);
      if (!isSound) this.#muteAt = -Infinity;
      if (!isSound || this.#isShared) await this.close();
    }
  }

  close(): Promise<void> {
    return this.#link.close();
  }

  async #ask(): Promise<PrinterStatus> {
    const link = this.#link;
    const wasOpen = link.isOpen;
    try {
      await link.open();
      const said = await this.#dialect.ask();
      if (said || link.learnt.reports || !this.#dialect.ifMute) return link.statusFrom(said);
      this.#muteAt = link.clock.now();
      return this.#unreported();
    } catch (error) {
      await link.close();
      if (!wasOpen) throw error;
      // A printer that was unplugged and is back already has a new handle.
      return this.#ask();
    }
  }

  #unreported(fault?: Fault): PrinterStatus {
    return { ...unreportedStatus(fault), learnt: this.#link.learnt };
  }
}
