import { MAX_LISTED } from "@/server/identity/relations/tuples";
import type { Context } from "../http/context";
import { wireError } from "./wire-error";

const DEADLINE_MS = 3000;

/** As OpenFGA does, a list ends at its deadline with no sign of the cut. */
async function* inTime(batches: AsyncIterable<string[]>): AsyncGenerator<string[]> {
  const deadline = Date.now() + DEADLINE_MS;
  for await (const batch of batches) {
    if (batch.length > 0) yield batch;
    if (Date.now() > deadline) return;
  }
}

export async function firstResults(batches: AsyncIterable<string[]>): Promise<string[]> {
  let results: string[] = [];
  for await (const batch of inTime(batches)) {
    results = results.concat(batch);
    if (results.length >= MAX_LISTED) break;
  }
  return results.slice(0, MAX_LISTED);
}

function lines(values: object[]): Uint8Array {
  return Buffer.from(values.map((value) => `${JSON.stringify(value)}\n`).join(""));
}

/** An error before the first object gets its HTTP status. A later one can only be the last line. */
export async function streamObjects(ctx: Context, batches: AsyncIterable<string[]>): Promise<Response> {
  const source = inTime(batches);
  let first: IteratorResult<string[]> | undefined = await source.next();
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const next = first ?? source.next();
      first = undefined;
      const { done, value } = await Promise.resolve(next).catch((error: unknown) => {
        controller.enqueue(lines([{ error: wireError(ctx, error).body }]));
        return { done: true, value: undefined } as const;
      });
      if (done) controller.close();
      else controller.enqueue(lines(value.map((object) => ({ result: { object } }))));
    },
  });
  return new Response(body, {
    headers: { "Content-Type": "application/x-ndjson", "Cache-Control": "no-store, no-transform" },
  });
}
