import type { Size } from "../surface";

// Each file starts a decoder anew, which loads this and `crop.ts`. So both do without zod.

/** From the top left corner. On a page it is in points, and the page is already turned. */
export type Box = Record<"left" | "top" | "width" | "height", number>;

export const POINTS_PER_INCH = 72;
/** A millimetre in points. */
export const MM = POINTS_PER_INCH / 25.4;

export const rightOf = ({ left, width }: Box): number => left + width;
export const bottomOf = ({ top, height }: Box): number => top + height;

export function around(boxes: Box[]): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const one of boxes) {
    [left, top] = [Math.min(left, one.left), Math.min(top, one.top)];
    [right, bottom] = [Math.max(right, rightOf(one)), Math.max(bottom, bottomOf(one))];
  }
  return { left, top, width: right - left, height: bottom - top };
}

export function grown({ left, top, width, height }: Box, by: number): Box {
  return { left: left - by, top: top - by, width: width + 2 * by, height: height + 2 * by };
}

export function scaled({ left, top, width, height }: Box, x: number, y = x): Box {
  return { left: left * x, top: top * y, width: width * x, height: height * y };
}

export function overlap(a: Box, b: Box): Box | null {
  const [left, top] = [Math.max(a.left, b.left), Math.max(a.top, b.top)];
  const width = Math.min(rightOf(a), rightOf(b)) - left;
  const height = Math.min(bottomOf(a), bottomOf(b)) - top;
  return width > 0 && height > 0 ? { left, top, width, height } : null;
}

export function holds(outer: Box, inner: Box): boolean {
  const { left, top } = inner;
  return (
    left >= outer.left &&
    top >= outer.top &&
    rightOf(inner) <= rightOf(outer) &&
    bottomOf(inner) <= bottomOf(outer)
  );
}

/** The shorter and the longer side. */
export function sidesOf({ width, height }: Size): [number, number] {
  return [Math.min(width, height), Math.max(width, height)];
}
