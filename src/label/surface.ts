import type { Direction, Margins } from "@/bitmap/bitmap";
import { LabelError } from "./label-error";

/** What a label is laid out on. Dots and lines are at `dpi`, whatever the `feedScale`. */
export interface Surface {
  name: string;
  dpi: number;
  form: "continuous" | "die-cut" | "round";
  widthMm: number;
  /** Null on a continuous roll. */
  lengthMm: number | null;
  /** They need not be equal. `edgesOf` turns them the way a picture lies. */
  margins: Margins;
  printDots: number;
  minLines: number;
  maxLines: number;
  twoColour: boolean;
  /** The way text runs. */
  direction: Direction;
  /** The way an image of exactly the printable size lies. */
  nativeDirection: Direction;
  /** The label is to be read from behind. */
  mirror?: boolean;
  feedScale: 1 | 2;
}

export interface Size {
  width: number;
  height: number;
}

export const MM_PER_INCH = 25.4;

export function dotsOf(mm: number, { dpi }: Pick<Surface, "dpi">): number {
  return Math.round((mm * dpi) / MM_PER_INCH);
}

export function mmOf(dots: number, { dpi }: Pick<Surface, "dpi">): number {
  return Math.round((dots * MM_PER_INCH * 10) / dpi) / 10;
}

/** Width and height of a picture that has `span` dots across the roll and `lines` along it. */
export function sizeOf(direction: Direction, span: number, lines: number): Size {
  return direction === "across" ? { width: span, height: lines } : { width: lines, height: span };
}

/** The unprintable edges around a picture that lies in `direction`, in dots. */
export function edgesOf(
  { margins: { left, right, lead, trail } }: Pick<Surface, "margins">,
  direction: Direction,
): { left: number; top: number; right: number; bottom: number } {
  return direction === "across"
    ? { left, top: lead, right, bottom: trail }
    : { left: lead, top: right, right: trail, bottom: left };
}

/** The dots that stay blank on both sides of the printable width. */
export function blankBeside({ margins }: Pick<Surface, "margins">): number {
  return Math.max(0, Math.floor(Math.min(margins.left, margins.right)));
}

/** How many bitmap dots one layout dot takes in each direction. */
export function scaleOf({ feedScale }: Surface, direction: Direction): Size {
  return sizeOf(direction, 1, feedScale);
}

/** The lines of a label whose content takes `needed`. */
export function linesFor(needed: number, surface: Surface): number {
  if (needed > surface.maxLines) {
    throw new LabelError(
      "label_does_not_fit",
      `The label would be ${mmOf(needed, surface)} mm long, and on ${surface.name} the longest is ` +
        `${mmOf(surface.maxLines, surface)} mm.`,
    );
  }
  return Math.max(needed, surface.minLines);
}
