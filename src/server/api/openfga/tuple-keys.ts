import { z } from "zod";
import { condition } from "@/fga/definition";
import { optional } from "./operation";

/** Only their lengths. What else is wrong with one has a different code on each route. */
export const tupleKey = z.object({
  user: z.string().max(512),
  relation: z.string().max(50),
  object: z.string().max(512),
});

export const writtenKey = tupleKey.extend({ condition: optional(condition) });
