import { HubError } from "@/server/core/errors";
import { MAX_UPLOAD_BYTES, tooLarge } from "../http/body";

/** Of all documents that are on their way in at once. */
const MAX_HELD_BYTES = 4 * MAX_UPLOAD_BYTES;
let held = 0;

/** Gathers a document, and counts its bytes against the limits until `use` is done with it. */
export async function receiving<Result>(
  chunks: AsyncIterable<Uint8Array>,
  use: (bytes: Buffer<ArrayBuffer>) => Promise<Result>,
): Promise<Result> {
  // One buffer that doubles, since a sender can make its chunks as small as it likes.
  let [bytes, size] = [Buffer.alloc(0), 0];
  try {
    for await (const chunk of chunks) {
      const at = size;
      [size, held] = [size + chunk.length, held + chunk.length];
      if (size > MAX_UPLOAD_BYTES) throw tooLarge(MAX_UPLOAD_BYTES);
      if (held > MAX_HELD_BYTES)
        throw new HubError(
          "queue_full",
          "Too many large documents are coming in at once. Try again shortly.",
        );
      if (size > bytes.length) bytes = Buffer.concat([bytes], Math.min(2 * size, MAX_UPLOAD_BYTES));
      bytes.set(chunk, at);
    }
    return await use(bytes.subarray(0, size));
  } finally {
    held -= size;
  }
}
