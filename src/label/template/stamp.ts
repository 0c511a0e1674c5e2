import { z } from "zod";

/** What is fixed when a job is accepted, so that it prints the same however late and however often. */
export const stamp = z.object({
  now: z.string(),
  /** The first label's number from each counter. */
  serials: z.array(z.object({ counter: z.string(), first: z.number() })),
  /** How many numbers each row takes. */
  copies: z.int(),
});

export type Stamp = z.infer<typeof stamp>;

export function stampedOn(
  { now, serials, copies }: Stamp,
  row: number,
  copy: number,
): { now: string; serials: Map<string, number> } {
  const earlier = row * copies + (copy % copies);
  return { now, serials: new Map(serials.map(({ counter, first }) => [counter, first + earlier])) };
}
