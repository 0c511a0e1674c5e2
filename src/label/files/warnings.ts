import { z } from "zod";
import { atTrueProportions, type Label } from "@/bitmap/bitmap";
import type { Size } from "../surface";
import { askDecoder } from "./decoder/ask";
import { ANSWERS, type ReadCode } from "./decoder/messages";

export const warning = z.object({
  code: z.string().describe("`cropped`, `blank_page`, `inverted` or `code_unreadable`. More may be added."),
  message: z.string(),
  page: z.int().optional().describe("Of a PDF."),
});

export type Warning = z.infer<typeof warning>;

/** `file` only chooses the decoder that does the work. */
export function codesIn(file: Uint8Array, light: Uint8Array, { width, height }: Size): Promise<ReadCode[]> {
  return askDecoder(file, { ask: "scan", light, width, height }, ANSWERS.codes);
}

/** A warning for each of the file's codes that does not scan from the label, or scans as something else. */
export async function lostCodes(
  file: Uint8Array,
  codes: ReadCode[],
  label: Label,
  page?: number,
): Promise<Warning[]> {
  if (codes.length === 0) return [];
  const bitmap = atTrueProportions(label);
  // The roll has blank edges beside what is printed.
  const edge = 16;
  const size = { width: bitmap.width + 2 * edge, height: bitmap.height + 2 * edge };
  const light = new Uint8Array(size.width * size.height).fill(255);
  for (let y = 0; y < bitmap.height; y++) {
    const row = bitmap.dots.subarray(y * bitmap.width, (y + 1) * bitmap.width);
    light.set(
      row.map((ink) => (ink ? 0 : 255)),
      (y + edge) * size.width + edge,
    );
  }
  const printed = await codesIn(file, light, size);
  return codes
    .filter(({ text, format }) => !printed.some((code) => code.text === text && code.format === format))
    .map(({ text, format }) => ({
      code: "code_unreadable",
      page,
      message:
        `${page ? `Page ${page}: ` : ""}The ${format} "${[...text].slice(0, 40).join("")}" scans in the file, ` +
        "but not on the label. Crop closer, or use a wider roll.",
    }));
}
