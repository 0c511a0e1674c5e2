import type { Label } from "@/bitmap/bitmap";
import { LabelError } from "../label-error";
import { parseRanges } from "../ranges";
import type { Surface } from "../surface";
import { type Box, grown, overlap, POINTS_PER_INCH, scaled } from "./box";
import { cropBox } from "./crop";
import { askDecoder } from "./decoder/ask";
import { ANSWERS } from "./decoder/messages";
import { fitToLabel, type ImageOptions } from "./image";
import { type PdfPart, surveyOf } from "./pdf-plan";
import { atOwnSize, hasRollWidth, placingOf } from "./placing";
import { negative, retouch } from "./tone";

export const MAX_PAGES = 200;
/** Of the content's shorter side. It stays blank all round, so that a barcode at the edge has a quiet zone. */
const MARGIN_SHARE = 0.015;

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
  if (pages.length > MAX_PAGES) throw tooManyPages(`That is ${pages.length} pages.`, "pages");
  return pages;
}

/** The pages that a range names by their number. */
export function namedIn(range: string | undefined): number[] {
  return range === undefined
    ? []
    : parseRanges(range, "pages").flatMap(([first, last]) =>
        last ? pagesIn(`${first}-${last}`, last) : [first],
      );
}

export async function countPages(file: Uint8Array): Promise<number> {
  const count = await askDecoder(file, { ask: "page_count" }, ANSWERS.count);
  if (count > MAX_PAGES) throw tooManyPages(`The PDF has ${count} pages.`, "file");
  if (count < 1) throw new LabelError("validation_error", "The PDF has no pages.", "file");
  return count;
}

export function tooManyPages(fact: string, field: string): LabelError {
  return new LabelError("limit_exceeded", `${fact} The limit is ${MAX_PAGES} pages.`, field);
}

export function pageBoxOf(file: Uint8Array, page: number, rotate = 0): Promise<Box> {
  return askDecoder(file, { ask: "page_box", page, rotate }, ANSWERS.box);
}

export function marginAround(ink: Box): Box {
  return grown(ink, MARGIN_SHARE * Math.min(ink.width, ink.height));
}

/** Without a `part`, as in a job of an earlier release, the page is one label. */
export async function drawPdfPage(
  file: Uint8Array,
  page: number,
  options: ImageOptions,
  surface: Surface,
  part?: PdfPart,
): Promise<Label> {
  const { rotate = 0, trim, scale = "auto" } = options;
  const whole = await pageBoxOf(file, page, rotate);
  const { ink, found } = part ?? { ...(await surveyOf(file, page, "none", rotate)), found: false };
  const given = cropBox(options, whole);
  const dots = surface.dpi / POINTS_PER_INCH;
  const inDots = scaled(whole, dots);

  const mayKeepSize = (scale === "auto" || scale === 100) && !trim && !found && !given;
  const held = mayKeepSize ? atOwnSize(inDots, ink && scaled(ink, dots), options, surface) : null;
  const own = scale === "auto" || held?.scale === 1 ? held : null;
  const madeForRoll = [inDots.width, inDots.height].some((side) => hasRollWidth(side, surface));
  const trimmed = ink && (found || (trim ?? !(given ?? madeForRoll))) ? marginAround(ink) : null;
  const box = own
    ? scaled(own.box, 1 / dots)
    : ((trimmed && overlap(trimmed, given ?? trimmed)) ?? given ?? whole);

  const size = scaled(box, dots);
  const threshold = options.dither || options.invert ? undefined : options.threshold / 100;
  return fitToLabel(size, own ?? placingOf(size, options, surface), options, surface, async (drawn) => {
    const rgb = await askDecoder(
      file,
      { ask: "pixels", page, rotate, box, threshold, ...drawn },
      ANSWERS.bytes,
    );
    const pixels = { ...drawn, rgb: options.invert ? await negative(rgb) : rgb };
    return (await retouch(pixels, { ...options, twoColour: surface.twoColour }, true)).pixels;
  });
}
