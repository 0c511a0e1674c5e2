import type { Direction } from "@/bitmap/bitmap";
import { LabelError } from "./label-error";

/** What a label is laid out on. Dots and lines are at `dpi`, whatever the `feedScale`. */
export interface Surface {
  name: string;
  dpi: number;
  form: "continuous" | "die-cut" | "round";
  widthMm: number;
  /** Null on a continuous roll. */
  lengthMm: number | null;
  /** Fed blank before and after the printed lines of a continuous roll. */
  marginDots: number;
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
