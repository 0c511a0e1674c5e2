import { z } from "zod";
import type { Box } from "../box";
import type { SpreadsheetQuestion } from "./spreadsheet-messages";

export const box = z.object({ left: z.number(), top: z.number(), width: z.number(), height: z.number() });

const bytes = z.custom<Uint8Array>((value) => ArrayBuffer.isView(value));

const survey = z.object({
  page: box,
  ink: box.nullable(),
  labels: z.array(box),
  /** There is ink outside the labels. */
  cropped: z.boolean(),
});
const code = z.object({ text: z.string(), format: z.string() });

export type Survey = z.infer<typeof survey>;
export type ReadCode = z.infer<typeof code>;

/** A page, counted from 1, and the degrees by which it is turned. */
export interface PageView {
  page: number;
  rotate: number;
}

export const MAX_IMAGE_PIXELS = 64_000_000;

export interface PictureQuestion {
  ask: "picture";
  format: "bmp" | "tiff" | "avif" | "heic" | "svg";
  /** Files for the text of an SVG. */
  fonts: string[];
}

/** One with too many pixels comes without its `png`. */
const picture = z.object({ width: z.int(), height: z.int(), pages: z.int(), png: bytes.optional() });

export type Picture = z.infer<typeof picture>;

export type Question =
  | PictureQuestion
  | SpreadsheetQuestion
  | { ask: "scan"; light: Uint8Array; width: number; height: number }
  | { ask: "page_count" }
  | { ask: "maker" }
  | ({ ask: "page_box" } & PageView)
  | ({ ask: "survey"; crop: string } & PageView)
  | ({ ask: "page_codes"; box: Box } & PageView)
  /** With a `threshold`, pale text and lines come out black. */
  | ({ ask: "pixels"; box: Box; width: number; height: number; threshold?: number } & PageView);

/** The file comes in slices, before the first question. */
export type Request = { slice: Uint8Array } | { question: Question };

export const ANSWERS = {
  bytes,
  picture,
  count: z.int(),
  text: z.string(),
  box,
  survey,
  codes: z.array(code),
};

export const reply = z.union([
  z.object({ trouble: z.enum(["password", "damaged"]) }),
  z.object({ refusal: z.string() }),
  z.object({ answer: z.unknown() }),
]);

export type Reply = z.infer<typeof reply>;
