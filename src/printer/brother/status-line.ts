import { setTimeout as sleep } from "node:timers/promises";
import type { Timing } from "../driver";
import { type Port, Transfer } from "../transports/port";
import { encodeReset } from "./encode";
import { BROTHER_MODELS } from "./models";
import { Command, StatusType } from "./protocol";
import { type StatusBlock, StatusBlockReader } from "./status-block";

/** Long enough for any model, so that it can be sent before the model is known. */
export const RESET = encodeReset(Math.max(...BROTHER_MODELS.map((model) => model.invalidate)));

const STATUS_REQUEST = Buffer.concat([RESET, Uint8Array.from(Command.statusRequest)]);
const STATUS_TRIES = 3;
const MAX_READS_AT_ONCE = 64;

/** Idle printers answer a read at once and with nothing, so reads go by a timer that starts out quick. */
export function readPause(attempt: number): number {
  return Math.min(50, 2 ** attempt);
}

/** A port, read as status blocks. */
export class StatusLine {
  readonly #reader = new StatusBlockReader();
  readonly #timing: Timing;

  constructor(
    readonly port: Port,
    timing: Timing,
  ) {
    this.#timing = timing;
  }

  /** Every block that is waiting. Rejects once the printer is gone and its last words have been read. */
  async read(): Promise<StatusBlock[]> {
    const blocks: StatusBlock[] = [];
    try {
      for (let reads = 0; reads < MAX_READS_AT_ONCE; reads++) {
        const bytes = await this.port.read();
        if (bytes.length === 0) break;
        blocks.push(...this.#reader.push(bytes));
      }
    } catch (error) {
      if (blocks.length === 0) throw error;
    }
    return blocks;
  }

  /** Never during a job: the request resets the printer. */
  async requestStatus(): Promise<StatusBlock> {
    for (let tries = 0; tries < STATUS_TRIES; tries++) {
      await this.read(); // Blocks left over from earlier jobs would pass for the answer.
      if (!(await new Transfer(this.port, STATUS_REQUEST).completes(this.#timing.statusReply))) break;
      const deadline = performance.now() + this.#timing.statusReply;
      for (let attempt = 0; performance.now() < deadline; attempt++) {
        const blocks = await this.read();
        const reply = blocks.findLast(({ type }) => type === StatusType.reply || type === StatusType.error);
        if (reply) return reply;
        await sleep(readPause(attempt));
      }
    }
    throw new Error("The printer does not answer a status request");
  }
}
