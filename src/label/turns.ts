import { setImmediate as yieldToOthers } from "node:timers/promises";

const TURN_MS = 5;
const SLICE_BYTES = 256 * 1024;

/** For a long loop, which awaits the answer in each round. That lets other requests in whenever its turn is over. */
export function takingTurns(): () => Promise<void> | undefined {
  let start = performance.now();
  return () =>
    performance.now() - start < TURN_MS
      ? undefined
      : yieldToOthers().then(() => void (start = performance.now()));
}

/** The parts of a large file, with other requests let in between them. */
export async function* slicesOf(file: Uint8Array): AsyncGenerator<Uint8Array> {
  const turn = takingTurns();
  for (let at = 0; at < file.length; at += SLICE_BYTES, await turn())
    yield file.subarray(at, at + SLICE_BYTES);
}

/** The other way round. Fresh memory is slow to fill, so other requests are let in here too. */
export async function joined(parts: Uint8Array[]): Promise<Buffer<ArrayBuffer>> {
  const whole = Buffer.allocUnsafe(parts.reduce((size, { length }) => size + length, 0));
  const turn = takingTurns();
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
    await turn();
  }
  return whole;
}
