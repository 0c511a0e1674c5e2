import { setTimeout as sleep } from "node:timers/promises";
import type { PrintRun, Timing } from "../driver";
import type { Fault } from "../faults";
import { Transfer } from "../transports/port";
import { type Conversation, type Halt, haltFor, type PageResult } from "./print-run";
import { Notification, Phase, StatusType } from "./protocol";
import { type Known, readStatus } from "./status";
import type { StatusBlock } from "./status-block";
import { readPause, RESET, type StatusLine } from "./status-line";

/** For "ready" after "completed". Not every model sends it. */
const READY_WAIT_MS = 2_000;

/** The printer pushes three blocks for each page: printing, completed, ready. */
export class DirectConversation implements Conversation {
  readonly caughtUp = true;
  #page = { begun: false, completed: false, ready: true };
  #cooling = false;
  #heardAt = 0;
  /** Once it reports a fault the printer has thrown away its buffer, and the job is over. */
  #fault: Fault | undefined;

  constructor(
    private readonly line: StatusLine,
    private readonly known: Known,
    private readonly run: PrintRun,
    private readonly timing: Timing,
  ) {}

  async check(): Promise<Halt | null> {
    try {
      await this.#listen();
      for (let attempt = 0; !this.#fault && !this.#readyForMore(); attempt++) {
        await sleep(readPause(attempt));
        await this.#listen();
      }
    } catch {
      this.#fault ??= "printer_offline";
    }
    return this.#fault ? { end: "blocked", fault: this.#fault } : null;
  }

  async send(page: Uint8Array): Promise<PageResult> {
    this.#page = { begun: false, completed: false, ready: false };
    const transfer = new Transfer(this.line.port, page);
    try {
      for (let attempt = 0; ; attempt++) {
        await transfer.pause(readPause(attempt));
        await this.#listen();
        if (this.#page.completed) return { end: "printed", confirmed: true };
        if (this.#fault) return haltFor(this.#fault, this.#page.begun);
        const quietFor = performance.now() - Math.max(this.#heardAt, transfer.progressAt);
        if (transfer.state === "failed" || (!this.#cooling && quietFor > this.timing.stall)) break;
      }
    } catch {
      // Unplugged: the same doubt as silence.
    } finally {
      if (!this.#page.completed) transfer.cancel();
    }
    return { end: "in_doubt", fault: "printer_offline" };
  }

  async abandon(): Promise<void> {
    await this.check();
    await new Transfer(this.line.port, RESET).completes(this.timing.statusReply);
  }

  #readyForMore(): boolean {
    if (this.#cooling) return this.run.stopRequested();
    return this.#page.ready || performance.now() - this.#heardAt > READY_WAIT_MS;
  }

  async #listen(): Promise<void> {
    for (const block of await this.line.read()) this.#hear(block);
  }

  #hear(block: StatusBlock): void {
    this.#heardAt = performance.now();
    if (block.notification === Notification.coolingBegan) this.#cooling = true;
    if (block.notification === Notification.coolingEnded) this.#cooling = false;
    const status = { ...readStatus(block, this.known), cooling: this.#cooling };
    this.run.onStatus(status);

    if (block.type === StatusType.error || block.type === StatusType.turnedOff) {
      this.#fault ??= status.faults[0];
    } else if (block.type === StatusType.completed) {
      this.#page.completed = true;
    } else if (block.type === StatusType.phaseChange) {
      if (block.phase === Phase.printing) this.#page.begun = true;
      else this.#page.ready = this.#page.completed;
    }
  }
}
