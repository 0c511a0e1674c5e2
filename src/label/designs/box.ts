import type { Element } from "../template/elements";

/** In millimetres from the corner of the label. */
export type Box = Pick<Element, "x_mm" | "y_mm" | "width_mm" | "height_mm">;

export const boxAt = (x_mm: number, y_mm: number, width_mm: number, height_mm: number): Box => ({
  x_mm,
  y_mm,
  width_mm,
  height_mm,
});

export const rightOf = (box: Box): number => box.x_mm + box.width_mm;
export const bottomOf = (box: Box): number => box.y_mm + box.height_mm;
export const areaOf = (box: Box | null): number => (box ? box.width_mm * box.height_mm : 0);

export function between(left: number, top: number, right: number, bottom: number): Box {
  return boxAt(left, top, right - left, bottom - top);
}

/** Null where they only touch. */
export function overlap(a: Box, b: Box): Box | null {
  const shared = between(
    Math.max(a.x_mm, b.x_mm),
    Math.max(a.y_mm, b.y_mm),
    Math.min(rightOf(a), rightOf(b)),
    Math.min(bottomOf(a), bottomOf(b)),
  );
  return shared.width_mm > 1e-6 && shared.height_mm > 1e-6 ? shared : null;
}

export function around(boxes: Box[]): Box {
  return between(
    Math.min(...boxes.map(({ x_mm }) => x_mm)),
    Math.min(...boxes.map(({ y_mm }) => y_mm)),
    Math.max(...boxes.map(rightOf)),
    Math.max(...boxes.map(bottomOf)),
  );
}

/** About its centre. */
export function resized(box: Box, width: number, height: number): Box {
  return boxAt(box.x_mm + (box.width_mm - width) / 2, box.y_mm + (box.height_mm - height) / 2, width, height);
}

export function padded(box: Box, by: number): Box {
  return resized(box, box.width_mm + 2 * by, box.height_mm + 2 * by);
}

/** Moved as little as it takes to lie in the room, and cut to it if it is larger. */
export function slidInto(box: Box, room: Box): Box {
  const [width, height] = [Math.min(box.width_mm, room.width_mm), Math.min(box.height_mm, room.height_mm)];
  return boxAt(
    Math.max(room.x_mm, Math.min(box.x_mm, rightOf(room) - width)),
    Math.max(room.y_mm, Math.min(box.y_mm, bottomOf(room) - height)),
    width,
    height,
  );
}

/** The largest parts of a box that lie left of, right of, above and below a hole. */
export function besides(box: Box, hole: Box): Box[] {
  if (!overlap(box, hole)) return [box];
  const [left, top, right, bottom] = [box.x_mm, box.y_mm, rightOf(box), bottomOf(box)];
  return [
    between(left, top, hole.x_mm, bottom),
    between(rightOf(hole), top, right, bottom),
    between(left, top, right, hole.y_mm),
    between(left, bottomOf(hole), right, bottom),
  ].filter((part) => part.width_mm >= 0.1 && part.height_mm >= 0.1);
}

/** The four sides of a frame. */
export function sidesOf(frame: Box, thickness: number): Box[] {
  const sides = besides(frame, padded(frame, -thickness));
  return sides.length > 0 ? sides : [frame];
}

/** The furthest that an edge of one lies from that of the other. */
export function distance(a: Box, b: Box): number {
  const gaps = [a.x_mm - b.x_mm, a.y_mm - b.y_mm, rightOf(a) - rightOf(b), bottomOf(a) - bottomOf(b)];
  return Math.max(...gaps.map(Math.abs));
}

export function largest(boxes: Box[]): Box | undefined {
  return boxes.toSorted((a, b) => areaOf(b) - areaOf(a))[0];
}

export const rounded = (value: number): number => Math.round(value * 100) / 100;

export function roundedBox({ x_mm, y_mm, width_mm, height_mm }: Box): Box {
  const extent = (mm: number): number => Math.max(0.1, rounded(mm));
  return boxAt(rounded(x_mm), rounded(y_mm), extent(width_mm), extent(height_mm));
}
