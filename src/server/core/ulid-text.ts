import { z } from "zod";

/** The id of a store or a model. */
export const ulidText = z
  .string()
  .regex(/^[0-7][0-9A-HJKMNP-TV-Z]{25}$/, "must be a ULID: 26 digits and capital letters");
