export const Ink = { none: 0, black: 1, red: 2 } as const;

/** One `Ink` value per dot, row by row. */
export interface Bitmap {
  width: number;
  height: number;
  dots: Uint8Array;
}

/**
 * How a picture lies on the roll. `across`: its width spans the roll and its top row prints first.
 * `along`: its height spans the roll and its left column prints first.
 */
export type Direction = "across" | "along";

/**
 * What cannot be printed around a label's bitmap, in dots, which need not be whole. Left and right are as seen with
 * the leading edge at the top. On a continuous roll, `lead` and `trail` are fed blank.
 */
export interface Margins {
  left: number;
  right: number;
  lead: number;
  trail: number;
}

/** A bitmap the way a person reads it, and the way it goes through the printer. */
export interface Label {
  bitmap: Bitmap;
  direction: Direction;
  /** 2 in high resolution, where the bitmap has twice as many lines in the feed direction. */
  feedScale: 1 | 2;
}

export function blankBitmap(width: number, height: number): Bitmap {
  return { width, height, dots: new Uint8Array(width * height) };
}

/** Copies `source` onto `target`. Throws where it would not fit, because nothing may be clipped. */
export function paste(target: Bitmap, source: Bitmap, left: number, top: number): void {
  if (left < 0 || top < 0 || left + source.width > target.width || top + source.height > target.height) {
    throw new RangeError("The picture reaches past the edge of the label");
  }
  for (let y = 0; y < source.height; y++) {
    const row = source.dots.subarray(y * source.width, (y + 1) * source.width);
    target.dots.set(row, (top + y) * target.width + left);
  }
}

/** Repeats every dot a whole number of times in each direction. */
export function enlarge(source: Bitmap, xFactor: number, yFactor: number): Bitmap {
  if (xFactor === 1 && yFactor === 1) return source;
  const target = blankBitmap(source.width * xFactor, source.height * yFactor);
  const { width, dots } = target;
  for (let y = 0; y < source.height; y++) {
    const [from, to] = [y * source.width, y * yFactor * width];
    for (let x = 0; x < width; x++) dots[to + x] = source.dots[from + Math.floor(x / xFactor)] ?? Ink.none;
    for (let again = 1; again < yFactor; again++) dots.copyWithin(to + again * width, to, to + width);
  }
  return target;
}

/** Left and right change places. */
export function mirrored(source: Bitmap): Bitmap {
  const dots = Uint8Array.from(source.dots);
  for (let start = 0; start < dots.length; start += source.width)
    dots.subarray(start, start + source.width).reverse();
  return { ...source, dots };
}

/** The label with square dots, as a screen has to show it. */
export function atTrueProportions({ bitmap, direction, feedScale }: Label): Bitmap {
  return direction === "across" ? enlarge(bitmap, feedScale, 1) : enlarge(bitmap, 1, feedScale);
}
