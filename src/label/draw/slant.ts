import { type Bitmap, blankBitmap, Ink } from "@/bitmap/bitmap";
import type { Size } from "../surface";
import { cosSin } from "../template/angles";

/** A little under half, as for upright text, which keeps thin strokes whole. */
const COVERAGE = 0.44;

export interface Slant {
  degrees: number;
  /** In layout dots. The turn is about its middle. */
  box: Size;
  /** The bitmap's dots to one layout dot. */
  scale: Size;
}

/**
 * Turns a picture that has `fine` dots each way to one layout dot. `middle` is the point of it, in layout dots,
 * that comes to lie in the middle of the box.
 */
export function slanted(
  { width, height, dots }: Bitmap,
  { degrees, box, scale }: Slant,
  fine = 1,
  middle = [width / fine / 2, height / fine / 2],
): Bitmap {
  const target = blankBitmap(box.width * scale.width, box.height * scale.height);
  const [cos, sin] = cosSin(degrees);
  const [middleX = 0, middleY = 0] = middle;
  const [columns, rows] = [target.width * fine, target.height * fine];
  const hits = new Uint8Array(target.width);
  for (let row = 0; row < rows; row++) {
    const y = (row + 0.5) / scale.height - (box.height * fine) / 2;
    for (let column = 0; column < columns; column++) {
      const x = (column + 0.5) / scale.width - (box.width * fine) / 2;
      const u = Math.floor(middleX * fine + x * cos + y * sin);
      const v = Math.floor(middleY * fine - x * sin + y * cos);
      if (u < 0 || u >= width || v < 0 || v >= height || !dots[v * width + u]) continue;
      const at = Math.floor(column / fine);
      hits[at] = (hits[at] ?? 0) + 1;
    }
    if ((row + 1) % fine) continue;
    const inked = hits.map((count) => (count >= COVERAGE * fine * fine ? Ink.black : Ink.none));
    target.dots.set(inked, Math.floor(row / fine) * target.width);
    hits.fill(0);
  }
  return target;
}
