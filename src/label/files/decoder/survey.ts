import type { PDFDocumentProxy } from "pdfjs-dist/legacy/build/pdf.mjs";
import type { Size } from "../../surface";
import { around, bottomOf, type Box, grown, holds, overlap, rightOf, scaled } from "../box";
import { cropBox } from "../crop";
import { eachPatch, lightnessOf, maskOf } from "../patches";
import { findLabels, isOfficePage, type Mark } from "./find-labels";
import type { PageView, Survey } from "./messages";
import { drawBox, pageBox } from "./pdf-pages";
import { type Code, scan } from "./scan";

/** The longer side of the rough picture in which ink is looked for. */
const SEARCH_PIXELS = 1200;
/** Codes are read at 300 dpi, unless the longer side would then have more pixels than this. */
const SCAN = { scale: 300 / 72, pixels: 3000 };
/** Anything lighter is paper. */
const PAPER = 235;

async function drawn(
  pdf: PDFDocumentProxy,
  view: PageView,
  box: Box,
  scale: number,
): Promise<Size & { light: Uint8Array }> {
  const [width, height] = [Math.ceil(box.width * scale), Math.ceil(box.height * scale)];
  const whole = { ...box, width: width / scale, height: height / scale };
  return { width, height, light: lightnessOf(await drawBox(pdf, { ...view, box: whole, width, height }), 4) };
}

/** Their boxes are counted from the corner of `box`. */
export async function codesOn(pdf: PDFDocumentProxy, view: PageView, box: Box): Promise<Code[]> {
  const scale = Math.min(SCAN.scale, SCAN.pixels / Math.max(box.width, box.height));
  const picture = await drawn(pdf, view, box, scale);
  return (await scan(picture.light, picture)).map((code) => ({ ...code, box: scaled(code.box, 1 / scale) }));
}

/** A frame has ink along nearly all of its four sides. Its corners may be round. */
function isFrame(pixels: Int32Array, box: Box, width: number): boolean {
  if (Math.min(box.width, box.height) < 100) return false;
  const sides = [new Set(), new Set(), new Set(), new Set()] as const;
  for (const i of pixels) {
    const [x, y] = [i % width, Math.floor(i / width)];
    if (y < box.top + 4) sides[0].add(x);
    if (y >= bottomOf(box) - 4) sides[1].add(x);
    if (x < box.left + 4) sides[2].add(y);
    if (x >= rightOf(box) - 4) sides[3].add(y);
  }
  return sides.every(({ size }, at) => size > 0.85 * (at < 2 ? box.width : box.height));
}

async function marksOn(pdf: PDFDocumentProxy, view: PageView, page: Box): Promise<Mark[]> {
  const scale = SEARCH_PIXELS / Math.max(page.width, page.height);
  const picture = await drawn(pdf, view, page, scale);
  const marks: Mark[] = [];
  eachPatch(maskOf(picture.light, 0, PAPER), picture, (pixels, box) =>
    marks.push({ ...scaled(box, 1 / scale), isFrame: isFrame(pixels, box, picture.width) }),
  );
  return marks;
}

/** Where a page has ink, and which parts of it are labels by `crop`. */
export async function survey(
  pdf: PDFDocumentProxy,
  { crop, ...view }: PageView & { crop: string },
): Promise<Survey> {
  const page = await pageBox(pdf, view);
  const marks = await marksOn(pdf, view, page);
  const given = cropBox({ crop, rotate: view.rotate }, page);
  const searches = crop === "auto" && marks.length > 0 && isOfficePage(page);
  const found = searches
    ? findLabels(page, marks, await codesOn(pdf, view, page)).map((one) => around([one]))
    : [];
  const labels = given ? [given] : found;
  const kept = given ? marks.flatMap((mark) => overlap(mark, given) ?? []) : marks;
  return {
    page,
    ink: kept.length > 0 ? overlap(around(kept), page) : null,
    labels,
    cropped: labels.length > 0 && marks.some((mark) => !labels.some((label) => holds(grown(label, 1), mark))),
  };
}
