import type { Label } from "@/bitmap/bitmap";
import { LabelError } from "../label-error";
import { parseRanges } from "../ranges";
import { MM_PER_INCH, type Surface } from "../surface";
import { askDecoder } from "./decoder/ask";
import { ANSWERS } from "./decoder/messages";
import { fitToLabel, type ImageOptions } from "./image";

const MAX_PDF_PAGES = 200;
const POINTS_PER_INCH = 72;
/** A page that is this near to the roll's width was made for it, margins and all. */
const SAME_WIDTH_MM = 2;

/** Readers accept a header anywhere in the first kilobyte. */
export function isPdf(file: Uint8Array): boolean {
  return Buffer.from(file.subarray(0, 1024)).includes("%PDF-");
}

/** The numbers of the pages that a range such as `1-3,7,9-` stands for. Without one, all of them. */
export function pagesIn(range: string | undefined, count: number): number[] {
  const pages = parseRanges(range ?? "1-", "pages").flatMap(([first, last = count]) => {
    if (first < 1 || Math.max(first, last) > count) {
      const has = count === 1 ? "one page" : `pages 1 to ${count}`;
      throw new LabelError("validation_error", `pages: the file has ${has}`, "pages");
    }
    return Array.from({ length: last - first + 1 }, (_, at) => first + at);
  });
  if (pages.length > MAX_PDF_PAGES) throw tooManyPages(`That is ${pages.length} pages.`, "pages");
  return pages;
}

export async function countPages(file: Uint8Array): Promise<number> {
  const count = await askDecoder(file, { ask: "page_count" }, ANSWERS.count);
  if (count > MAX_PDF_PAGES) throw tooManyPages(`The PDF has ${count} pages.`, "file");
  if (count < 1) throw new LabelError("validation_error", "The PDF has no pages.", "file");
  return count;
}

function tooManyPages(fact: string, field: string): LabelError {
  return new LabelError("limit_exceeded", `${fact} The limit is ${MAX_PDF_PAGES} pages.`, field);
}

export async function drawPdfPage(
  file: Uint8Array,
  page: number,
  options: ImageOptions,
  surface: Surface,
): Promise<Label> {
  const view = { page, rotate: options.rotate ?? 0 };
  const whole = await askDecoder(file, { ask: "page_box", ...view }, ANSWERS.box);
  const madeForRoll = [whole.width, whole.height].some(
    (side) => Math.abs((side * MM_PER_INCH) / POINTS_PER_INCH - surface.widthMm) <= SAME_WIDTH_MM,
  );
  const box =
    (options.trim ?? !madeForRoll) ? await askDecoder(file, { ask: "ink_box", ...view }, ANSWERS.box) : whole;
  const dots = surface.dpi / POINTS_PER_INCH;
  return fitToLabel(
    { width: box.width * dots, height: box.height * dots },
    options,
    surface,
    async (size) => ({
      ...size,
      rgb: await askDecoder(file, { ask: "pixels", ...view, box, ...size }, ANSWERS.bytes),
    }),
  );
}
