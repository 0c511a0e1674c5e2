import { z } from "zod";
import { type FgaCode, FgaError } from "@/fga/fga-error";
import type { Tuple } from "@/fga/tuple";
import { optional } from "./operation";

/** Only their lengths. What else is wrong with one has a different code on each route. */
export const tupleKey = z.object({
  user: z.string().max(512),
  relation: z.string().max(50),
  object: z.string().max(512),
});

export const writtenKey = tupleKey.extend({ condition: optional(z.object({}).describe("Not supported.")) });

export function unconditional(keys: z.infer<typeof writtenKey>[], code: FgaCode): Tuple[] {
  return keys.map(({ condition, ...tuple }) => {
    if (condition) throw new FgaError(code, "Conditions are not supported. Send the tuple without one.");
    return tuple;
  });
}
