import { pageIndex } from "../encode";
import type { BrotherMedium, BrotherModel } from "../models";
import { Check, MediaType } from "../protocol";
import { isSet } from "../raster";
import type { Page } from "./pages";

/** The media type that a printer reports for this medium. */
export function mediaTypeOf({ kind, form }: BrotherMedium): number {
  if (kind === "roll") return form === "continuous" ? MediaType.continuous : MediaType.dieCut;
  return { tze: MediaType.laminated, hs2: MediaType.tube2to1, hs3: MediaType.tube3to1 }[kind];
}

/** Whether a field that the page asks to have checked differs from the loaded medium. */
export function isForOtherMedium({ declared, raster }: Page, medium: BrotherMedium): boolean {
  const type =
    declared.mediaType === MediaType.laminatedHighResolution ? MediaType.laminated : declared.mediaType;
  const checked = (flag: number): boolean => (declared.checks & flag) !== 0;
  return (
    (checked(Check.type) && type !== MediaType.none && type !== mediaTypeOf(medium)) ||
    (checked(Check.width) && declared.width !== medium.widthCode) ||
    (checked(Check.length) && declared.length !== medium.lengthCode) ||
    (medium.twoColour && !raster.red)
  );
}

/** The first rule of Brother's reference that the page breaks. Real firmware lets some of these pass. */
export function brokenRule(page: Page, model: BrotherModel, medium: BrotherMedium): string | undefined {
  const { lines, black, red } = page.raster;
  const scale = page.highResolution ? 2 : 1;
  const length = lines + 2 * page.margin;
  const lengthFits =
    medium.form === "continuous"
      ? length >= medium.minLines * scale && lines <= medium.maxLines * scale
      : lines === medium.minLines * scale;

  if (page.declared.lines !== lines) return `${page.declared.lines} lines were announced and ${lines} sent`;
  if (!page.last && model.can.includes("lastPagesOnly")) return "A page that is not a last page";
  if (page.declared.index !== pageIndex(model, page)) return `Wrong page index ${page.declared.index}`;
  if (page.longestPayload > model.bytesPerLine + 1) return "A packed line is longer than the printer takes";
  if (!lengthFits) return `${lines} lines do not fit ${medium.name}`;
  if (red?.some((byte, at) => byte & (black[at] ?? 0))) return "A dot is both black and red";
  return undefined;
}

export function inkOutside({ raster }: Page, medium: BrotherMedium): string | undefined {
  const inked = new Uint8Array(raster.black.length / raster.lines);
  for (const plane of [raster.black, raster.red])
    plane?.forEach((byte, at) => (inked[at % inked.length] = (inked[at % inked.length] ?? 0) | byte));
  for (let bit = 0; bit < inked.length * 8; bit++) {
    const isOutside = bit < medium.offset || bit >= medium.offset + medium.printDots;
    if (isOutside && isSet(inked, bit)) return "Ink outside the printable area";
  }
  return undefined;
}
