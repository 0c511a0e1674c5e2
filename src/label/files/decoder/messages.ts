import { z } from "zod";

const size = { width: z.number(), height: z.number() };
/** In points, from the top left corner of the turned page. */
const box = z.object({ left: z.number(), top: z.number(), ...size });
const bytes = z.custom<Uint8Array>((value) => ArrayBuffer.isView(value));

export type Box = z.infer<typeof box>;

/** A page, counted from 1, and the degrees by which it is turned. */
export interface PageView {
  page: number;
  rotate: number;
}

export type Question =
  | { ask: "bmp_as_png" }
  | { ask: "page_count" }
  | ({ ask: "page_box" | "ink_box" } & PageView)
  | ({ ask: "pixels"; box: Box; width: number; height: number } & PageView);

/** The file comes with the first question only. */
export interface Request {
  question: Question;
  file?: Uint8Array;
}

export const ANSWERS = { bytes, count: z.int(), box };

export const reply = z.union([
  z.object({ trouble: z.enum(["password", "damaged"]) }),
  z.object({ answer: z.unknown() }),
]);

export type Reply = z.infer<typeof reply>;
