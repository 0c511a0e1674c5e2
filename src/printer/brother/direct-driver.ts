import {
  type Driver,
  type PrinterStatus,
  type PrintRun,
  type RunOutcome,
  type Timing,
  unreportedStatus,
} from "../driver";
import { faultOf } from "../faults";
import type { Port } from "../transports/port";
import { DirectConversation } from "./direct-conversation";
import { printRun } from "./print-run";
import { type Known, readStatus } from "./status";
import { StatusLine } from "./status-line";

/** Opens the connection. USB knows the model before the printer has said a word. */
export type Opener = () => Promise<{ port: Port; modelId?: string }>;

/** A printer that answers on its own connection: USB, a `usblp` node, or the virtual printer. */
export class DirectDriver implements Driver {
  readonly #open: Opener;
  readonly #known: Known;
  readonly #timing: Timing;
  #line: StatusLine | undefined;
  #mediaType: number | undefined;

  constructor(open: Opener, known: Known, timing: Timing) {
    this.#open = open;
    this.#known = { modelId: known.modelId, mediumId: known.mediumId };
    this.#timing = timing;
  }

  async readStatus(): Promise<PrinterStatus> {
    const wasOpen = this.#line !== undefined;
    try {
      const block = await (await this.#connect()).requestStatus();
      this.#mediaType = block.mediaType;
      return readStatus(block, this.#known);
    } catch (error) {
      await this.close();
      if (!wasOpen) return unreportedStatus(faultOf(error));
      // A printer that was unplugged and is back already has a new handle.
      return this.readStatus();
    }
  }

  async print(run: PrintRun): Promise<RunOutcome> {
    let line: StatusLine;
    try {
      line = await this.#connect();
    } catch (error) {
      return { end: "blocked", fault: faultOf(error) };
    }
    const conversation = new DirectConversation(line, this.#known, run, this.#timing);
    const outcome = await printRun(run, conversation, { network: false, reportedMediaType: this.#mediaType });
    if (outcome.end === "in_doubt") await this.close();
    return outcome;
  }

  async close(): Promise<void> {
    const line = this.#line;
    this.#line = undefined;
    await line?.port.close();
  }

  async #connect(): Promise<StatusLine> {
    if (!this.#line) {
      const { port, modelId } = await this.#open();
      this.#known.modelId = modelId ?? this.#known.modelId;
      this.#line = new StatusLine(port, this.#timing);
    }
    return this.#line;
  }
}
