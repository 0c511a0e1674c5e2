import type { Clock } from "../clock";
import { TIMING } from "../driver";
import { type Port, Transfer } from "../transports/port";
import { encodeReset } from "./encode";
import { BROTHER_MODELS } from "./models";
import { Command, StatusType } from "./protocol";
import { type StatusBlock, StatusBlockReader } from "./status-block";

/** Long enough for any model, so that it can be sent before the model is known. */
const INVALIDATE_BYTES = Math.max(...BROTHER_MODELS.map((model) => model.invalidate));
export const RESET = encodeReset(INVALIDATE_BYTES);
export const STATUS_REQUEST = Uint8Array.from(Command.statusRequest);

const STATUS_TRIES = 3;
const MAX_READS_AT_ONCE = 64;
/** Idle printers answer a read at once and with nothing, so reads go by a timer. */
export const READ_PAUSE_MS = 50;

/** A port, read as status blocks. */
export class StatusLine<Kind extends Port = Port> {
  readonly #reader = new StatusBlockReader();
  #isNew = true;

  constructor(
    readonly port: Kind,
    private readonly clock: Clock,
  ) {}

  /** The next blocks, if any are waiting. It reads no further, since an empty read can take a while. */
  async read(): Promise<StatusBlock[]> {
    for (let reads = 0; reads < MAX_READS_AT_ONCE; reads++) {
      const bytes = await this.port.read();
      const blocks = this.#reader.push(bytes);
      if (blocks.length > 0 || bytes.length === 0) return blocks;
    }
    return [];
  }

  /** Every block that is waiting. Rejects once the printer is gone and its last words have been read. */
  async drain(): Promise<StatusBlock[]> {
    const blocks = await this.read();
    for (let more = blocks; more.length > 0 && blocks.length < MAX_READS_AT_ONCE; blocks.push(...more)) {
      more = await this.read().catch(() => []);
    }
    return blocks;
  }

  /** Between jobs. A reset cancels a label that is still moving, so only a silent printer gets one. */
  async requestStatus(): Promise<StatusBlock> {
    const isNew = this.#isNew;
    this.#isNew = false;
    let reply = await this.#ask(new Uint8Array(isNew ? INVALIDATE_BYTES : 0));
    // An error from before our time may be a refusal, which a reset clears. Nothing moves during an error.
    if (isNew && reply?.type === StatusType.error) reply = null;
    for (let tries = 1; !reply && tries < STATUS_TRIES; tries++) reply = await this.#ask(RESET);
    if (!reply) throw new Error("The printer does not answer a status request");
    return reply;
  }

  async #ask(opening: Uint8Array): Promise<StatusBlock | null> {
    await this.drain(); // Blocks left over from earlier jobs would pass for the answer.
    const request = new Transfer(this.port, Buffer.concat([opening, STATUS_REQUEST]), this.clock);
    if (!(await request.completes(TIMING.statusReply)))
      throw new Error("The printer takes no status request");
    const deadline = this.clock.now() + TIMING.statusReply;
    for (let attempt = 0; this.clock.now() < deadline; attempt++) {
      const blocks = await this.read();
      const reply = blocks.findLast(({ type }) => type === StatusType.reply || type === StatusType.error);
      if (reply) return reply;
      await this.clock.wait(Math.min(READ_PAUSE_MS, 2 ** attempt));
    }
    return null;
  }
}
