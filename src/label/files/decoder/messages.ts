import { z } from "zod";
import type { SpreadsheetQuestion } from "./spreadsheet-messages";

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

export const MAX_IMAGE_PIXELS = 64_000_000;

export interface PictureQuestion {
  ask: "picture";
  format: "bmp" | "tiff" | "avif" | "heic" | "svg";
  /** Files for the text of an SVG. */
  fonts: string[];
}

/** One with too many pixels comes without its `png`. */
const picture = z.object({ ...size, pages: z.int(), png: bytes.optional() });

export type Picture = z.infer<typeof picture>;

export type Question =
  | PictureQuestion
  | SpreadsheetQuestion
  | { ask: "page_count" }
  | ({ ask: "page_box" | "ink_box" } & PageView)
  | ({ ask: "pixels"; box: Box; width: number; height: number } & PageView);

/** The file comes with the first question only. */
export interface Request {
  question: Question;
  file?: Uint8Array;
}

export const ANSWERS = { bytes, picture, count: z.int(), box };

export const reply = z.union([
  z.object({ trouble: z.enum(["password", "damaged"]) }),
  z.object({ answer: z.unknown() }),
]);

export type Reply = z.infer<typeof reply>;
