import { type Bitmap, blankBitmap, Ink } from "@/bitmap/bitmap";
import type { Size } from "../surface";

/** A frame of this thickness in dots, or with `Infinity` a filled box. */
export function drawBox({ width, height }: Size, thickness: number, radius: number): Bitmap {
  const bitmap = blankBitmap(width, height);
  const outer = Math.min(radius, width / 2, height / 2);
  /** How far a rounded corner pulls in the row that lies `depth` from the nearer edge. */
  const inset = (corner: number, depth: number): number =>
    depth >= corner ? 0 : Math.round(corner - Math.sqrt(corner ** 2 - (corner - depth) ** 2));
  for (let y = 0; y < height; y++) {
    const depth = Math.min(y, height - 1 - y) + 0.5;
    const paint = (ink: number, from: number): unknown =>
      2 * from < width && bitmap.dots.fill(ink, y * width + from, (y + 1) * width - from);
    paint(Ink.black, inset(outer, depth));
    if (depth > thickness) paint(Ink.none, thickness + inset(outer - thickness, depth - thickness));
  }
  return bitmap;
}

export function drawLine({ width, height }: Size, dashed: boolean, shortestDash: number): Bitmap {
  const bitmap = blankBitmap(width, height);
  const length = Math.max(width, height);
  // An odd number of pieces, so that it starts and ends with a dash.
  const pieces = 2 * Math.floor(length / (2 * Math.max(shortestDash, 2 * Math.min(width, height)))) + 1;
  for (let i = 0; i < bitmap.dots.length; i++) {
    const along = width >= height ? i % width : Math.floor(i / width);
    if (!dashed || Math.floor((along * pieces) / length) % 2 === 0) bitmap.dots[i] = Ink.black;
  }
  return bitmap;
}

/** Clockwise, by 0, 90, 180 or 270. */
export function turned(source: Bitmap, degrees: number): Bitmap {
  if (degrees === 0) return source;
  if (degrees === 180) return { ...source, dots: source.dots.toReversed() };
  const { width, height, dots } = source;
  const target = blankBitmap(height, width);
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++)
      target.dots[x * height + height - 1 - y] = dots[y * width + x] ?? Ink.none;
  return degrees === 90 ? target : turned(target, 180);
}
