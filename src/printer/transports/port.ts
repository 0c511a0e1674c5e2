/** An open, two-way byte connection to a printer. */
export interface Port {
  /** Resolves once the bytes are taken, however long that is. Callers time out by closing the port. */
  write(bytes: Uint8Array): Promise<void>;
  /** Whatever has arrived, which is often nothing. Rejects once the printer is gone. */
  read(): Promise<Uint8Array>;
  close(): Promise<void>;
}

export const NO_BYTES = new Uint8Array(0);

const CHUNK_BYTES = 4096;

/** A write in the background, in pieces, so that its owner can watch it and the printer at once. */
export class Transfer {
  state: "sending" | "sent" | "failed" = "sending";
  /** When the printer last took bytes, on the `performance.now()` clock. */
  progressAt = performance.now();
  readonly settled: Promise<void>;
  #cancelled = false;

  constructor(port: Port, bytes: Uint8Array) {
    this.settled = this.#send(port, bytes);
  }

  /** Sends no further piece. */
  cancel(): void {
    this.#cancelled = true;
  }

  /** Whether everything was taken before the printer stalled for `stallMs`. */
  async completes(stallMs: number): Promise<boolean> {
    while (this.state === "sending" && performance.now() - this.progressAt < stallMs) await this.pause(50);
    this.cancel();
    return this.state === "sent";
  }

  /** Waits `ms`, or less if the write ends in that time. */
  async pause(ms: number): Promise<void> {
    await new Promise<void>((resolve) => {
      setTimeout(resolve, ms);
      if (this.state === "sending") void this.settled.then(resolve);
    });
  }

  async #send(port: Port, bytes: Uint8Array): Promise<void> {
    try {
      for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
        if (this.#cancelled) throw new Error("The write was cancelled");
        await port.write(bytes.subarray(start, start + CHUNK_BYTES));
        this.progressAt = performance.now();
      }
      this.state = "sent";
    } catch {
      this.state = "failed";
    }
  }
}
