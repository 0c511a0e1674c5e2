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

  const plane = (inks: number): Uint8Array => planeOf(label, inks, lines, model.bytesPerLine, medium.offset);
  return medium.twoColour
    ? { lines, black: plane(Ink.black), red: plane(Ink.red) }
    : { lines, black: plane(Ink.black | Ink.red), red: null };
}

/** A bit for each dot of these inks. No branch depends on a dot, since those of a photograph cannot be foreseen. */
function planeOf(
  { bitmap, direction }: Label,
  inks: number,
  lines: number,
  bytesPerLine: number,
  offset: number,
): Uint8Array {
  const plane = new Uint8Array(lines * bytesPerLine);
  const { dots } = bitmap;
  const span = direction === "across" ? bitmap.width : bitmap.height;
  const { first, perLine, perDot } = walk(direction, bitmap.width);
  const words = new DataView(dots.buffer, dots.byteOffset, dots.length);
  const wanted = inks * 0x01010101;
  /** Of the four dots from this one on, with the last as the top bit. */
  function nibble(at: number): number {
    const four = words.getInt32(at, true) & wanted;
    return Math.imul((four | (four >> 1)) & 0x01010101, 0x01020408) >>> 24;
  }
  for (let line = 0; line * span < dots.length; line++) {
    let bit = line * bytesPerLine * 8 + offset;
    for (let at = first + line * perLine, end = bit + span; bit < end;) {
      if (perDot === -1 && (bit & 7) === 0 && bit + 8 <= end) {
        for (; bit + 8 <= end; bit += 8, at -= 8) plane[bit >> 3] = (nibble(at - 3) << 4) | nibble(at - 7);
      } else {
        plane[bit >> 3] = (plane[bit >> 3] ?? 0) | ((-((dots[at] ?? 0) & inks) >>> 31) << (7 - (bit & 7)));
        bit++;
        at += perDot;
      }
    }
  }
  return plane;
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
  const { dots } = bitmap;
  function paint(plane: Uint8Array, ink: number): void {
    for (let line = 0; line < lines; line++) {
      const start = line * bitsPerLine + medium.offset;
      for (let bit = start; bit < start + span; bit++) {
        if (plane[bit >> 3] === 0) bit |= 7;
        else if (isSet(plane, bit)) dots[first + line * perLine + (bit - start) * perDot] = ink;
      }
    }
  }
  if (red) paint(red, Ink.red);
  paint(black, Ink.black);
  return bitmap;
}

/** Bits count from the top bit of the first byte. */
export function isSet(bytes: Uint8Array, bit: number): boolean {
  return ((bytes[bit >> 3] ?? 0) & (0x80 >> (bit & 7))) !== 0;
}
