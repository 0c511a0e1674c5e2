import { blankBitmap, type Direction, Ink, type Label } from "@/bitmap/bitmap";
import type { BrotherMedium, BrotherModel } from "./models";

/** A page as the print head sees it: for each colour, `lines` lines of the head's full width, joined. */
export interface Raster {
  lines: number;
  black: Uint8Array;
  red: Uint8Array | null;
}

/**
 * Dot `d` of line `l` is bitmap dot `first + l * perLine + d * perDot`.
 * Across the roll each row is mirrored. Along it, the picture is transposed.
 */
function walk(direction: Direction, width: number): { first: number; perLine: number; perDot: number } {
  return direction === "across"
    ? { first: width - 1, perLine: width, perDot: -1 }
    : { first: 0, perLine: 1, perDot: width };
}

/** Pads a short continuous label to the model's minimum. Red ink prints black on a one-colour medium. */
export function toRaster(label: Label, model: BrotherModel, medium: BrotherMedium): Raster {
  const { bitmap, direction, feedScale } = label;
  const [span, given] =
    direction === "across" ? [bitmap.width, bitmap.height] : [bitmap.height, bitmap.width];
  const lines = medium.form === "continuous" ? Math.max(given, medium.minLines * feedScale) : given;
  if (
    span !== medium.printDots ||
    lines < medium.minLines * feedScale ||
    lines > medium.maxLines * feedScale
  ) {
    throw new RangeError(`A bitmap of ${bitmap.width} × ${bitmap.height} dots does not fit ${medium.name}`);
  }

  const black = new Uint8Array(lines * model.bytesPerLine);
  const red = medium.twoColour ? new Uint8Array(black.length) : null;
  const { dots } = bitmap;
  const { first, perLine, perDot } = walk(direction, bitmap.width);
  for (let line = 0; line < given; line++) {
    const firstBit = line * model.bytesPerLine * 8 + medium.offset;
    for (let dot = 0, at = first + line * perLine; dot < span; dot++, at += perDot) {
      const ink = dots[at];
      if (ink === Ink.none) continue;
      const plane = ink === Ink.red && red ? red : black;
      const bit = firstBit + dot;
      plane[bit >> 3] = (plane[bit >> 3] ?? 0) | (0x80 >> (bit & 7));
    }
  }
  return { lines, black, red };
}

/** The printable area of a raster as a picture that lies in the given direction. */
export function fromRaster(
  { lines, black, red }: Raster,
  medium: BrotherMedium,
  direction: Direction,
): Label["bitmap"] {
  const span = medium.printDots;
  const bitmap = direction === "across" ? blankBitmap(span, lines) : blankBitmap(lines, span);
  const { first, perLine, perDot } = walk(direction, bitmap.width);
  const bitsPerLine = (black.length / lines) * 8;
  for (let line = 0; line < lines; line++) {
    for (let dot = 0, at = first + line * perLine; dot < span; dot++, at += perDot) {
      const bit = line * bitsPerLine + medium.offset + dot;
      if (isSet(black, bit)) bitmap.dots[at] = Ink.black;
      else if (red && isSet(red, bit)) bitmap.dots[at] = Ink.red;
    }
  }
  return bitmap;
}

/** Bits count from the top bit of the first byte. */
export function isSet(bytes: Uint8Array, bit: number): boolean {
  return ((bytes[bit >> 3] ?? 0) & (0x80 >> (bit & 7))) !== 0;
}
