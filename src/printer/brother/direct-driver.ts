import type { Clock } from "../clock";
import {
  type Driver,
  type DriverOptions,
  type PrinterStatus,
  type PrintRun,
  type RunOutcome,
  TIMING,
  unreportedStatus,
} from "../driver";
import { faultOf } from "../faults";
import type { Attached } from "../transports/port";
import { DirectConversation } from "./direct-conversation";
import { printRun } from "./print-run";
import { Phase } from "./protocol";
import { type Known, readStatus } from "./status";
import type { StatusBlock } from "./status-block";
import { StatusLine } from "./status-line";

const POLL_MS = 500;

/** A printer that answers on its own connection: USB, a `usblp` node, or the virtual printer. */
export class DirectDriver implements Driver {
  readonly #known: Known;
  readonly #clock: Clock;
  /** False where "completed" always means that the label is out. */
  readonly #reportsEarly: boolean;
  #attached: Attached | undefined;
  #line: StatusLine | undefined;

  /** `find` throws the fault of a printer that is not there. */
  constructor(
    private readonly find: () => Promise<Attached>,
    { connection, modelId, mediumId, wiring }: DriverOptions,
  ) {
    this.#known = { modelId, mediumId };
    this.#clock = wiring.clock;
    this.#reportsEarly = connection.type !== "virtual";
  }

  /** A `usblp` node is gone while the printer is open over USB, so the last socket stands. */
  async socket(): Promise<string | undefined> {
    if (!this.#line) this.#attached = await this.find().catch(() => this.#attached);
    return this.#attached?.socket;
  }

  readStatus(): Promise<PrinterStatus> {
    return this.#ask().then(
      ({ block }) => readStatus(block, this.#known),
      (error: unknown) => unreportedStatus(faultOf(error)),
    );
  }

  async print(run: PrintRun): Promise<RunOutcome> {
    const asked = await this.#atRest(run).catch((error: unknown) => faultOf(error));
    if (typeof asked === "string") return { end: "blocked", fault: asked };
    const { line, block } = asked;
    const [fault] = readStatus(block, this.#known).faults;
    if (fault) return { end: "blocked", fault };

    const conversation = new DirectConversation(line, this.#known, run, this.#clock, this.#reportsEarly);
    const outcome = await printRun(run, conversation, { network: false, reportedMediaType: block.mediaType });
    if (outcome.end === "in_doubt") await this.close();
    return outcome;
  }

  async close(): Promise<void> {
    const line = this.#line;
    this.#line = undefined;
    await line?.port.close();
  }

  /** A job opens with a reset, which would cancel a label in doubt. The phase can also stay "printing" for good. */
  async #atRest(run: PrintRun): Promise<{ line: StatusLine; block: StatusBlock }> {
    const startedAt = this.#clock.now();
    for (let restingSince = startedAt; ; await this.#clock.wait(POLL_MS)) {
      const asked = await this.#ask();
      const now = this.#clock.now();
      if (asked.block.phase === Phase.printing) restingSince = now;
      const hasWaited = now - restingSince > TIMING.printStart || now - startedAt > TIMING.silence;
      if (!run.afterDoubt || hasWaited || run.stopRequested()) return asked;
    }
  }

  async #ask(): Promise<{ line: StatusLine; block: StatusBlock }> {
    const wasOpen = this.#line !== undefined;
    try {
      const line = (this.#line ??= await this.#open());
      return { line, block: await line.requestStatus() };
    } catch (error) {
      await this.close();
      if (!wasOpen) throw error;
      // A printer that was unplugged and is back already has a new handle.
      return this.#ask();
    }
  }

  async #open(): Promise<StatusLine> {
    this.#attached = await this.find();
    this.#known.modelId = this.#attached.modelId ?? this.#known.modelId;
    return new StatusLine(await this.#attached.open(), this.#clock);
  }
}
