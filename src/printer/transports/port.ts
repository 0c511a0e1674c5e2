import type { Clock } from "../clock";

/** An open, two-way byte connection to a printer. */
export interface Port {
  /** Resolves once the bytes are taken, however long that is. Callers time out by closing the port. */
  write(bytes: Uint8Array): Promise<void>;
  /** Whatever has arrived, which is often nothing. Rejects once the printer is gone. */
  read(): Promise<Uint8Array>;
  close(): Promise<void>;
  /** The most to write at once, if not the usual. */
  readonly pieceBytes?: number;
  /** On the network: ends our side. True only if the printer ends its own within `lingerMs`, which means that it has read it all. */
  end?(lingerMs: number): Promise<boolean>;
}

/** A printer that is there, and not yet opened. */
export interface Attached {
  socket?: string;
  /** The bus knows the model before the printer has said a word. */
  modelId?: string;
  open(): Promise<Port>;
}

export const NO_BYTES = new Uint8Array(0);

const PIECE_BYTES = 4096;

/** A write in the background, in pieces, so that its owner can watch it and the printer at once. */
export class Transfer {
  state: "sending" | "sent" | "failed" = "sending";
  /** When the printer last took bytes. */
  progressAt: number;
  readonly settled: Promise<void>;
  #cancelled = false;

  constructor(
    port: Port,
    bytes: Uint8Array,
    private readonly clock: Clock,
  ) {
    this.progressAt = clock.now();
    this.settled = this.#send(port, bytes);
  }

  /** Sends no further piece. */
  cancel(): void {
    this.#cancelled = true;
  }

  /** Whether everything was taken before the printer stalled for `stallMs`. */
  async completes(stallMs: number): Promise<boolean> {
    const left = (): number => this.progressAt + stallMs - this.clock.now();
    while (this.state === "sending" && left() > 0) await this.clock.wait(Math.ceil(left()), this.settled);
    this.cancel();
    return this.state === "sent";
  }

  async #send(port: Port, bytes: Uint8Array): Promise<void> {
    const { pieceBytes = PIECE_BYTES } = port;
    try {
      for (let start = 0; start < bytes.length; start += pieceBytes) {
        if (this.#cancelled) throw new Error("The write was cancelled");
        await port.write(bytes.subarray(start, start + pieceBytes));
        this.progressAt = this.clock.now();
      }
      this.state = "sent";
    } catch {
      this.state = "failed";
    }
  }
}
