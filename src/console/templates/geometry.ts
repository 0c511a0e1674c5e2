export interface Box {
  x_mm: number;
  y_mm: number;
  width_mm: number;
  height_mm: number;
}

export const X = { start: "x_mm", size: "width_mm" } as const;
export const Y = { start: "y_mm", size: "height_mm" } as const;
export type Axis = typeof X | typeof Y;

export type Point = [x: number, y: number];
/** Which edges a handle moves: the near one, none or the far one, in x and in y. */
export type Sides = readonly [-1 | 0 | 1, -1 | 0 | 1];

/** The label as it leaves the printer. */
export interface Paper {
  width: number;
  height: number;
  /** What can be printed on. */
  area: Box;
  /** The same, but without an end where the label grows with its content. */
  limits: Box;
  along: Axis;
  round: boolean;
}

const GRID_MM = 0.5;
const SMALLEST_MM = 0.1;

const tidy = (mm: number): number => Math.round(mm * 100) / 100;
export const endOf = (box: Box, axis: Axis): number => box[axis.start] + box[axis.size];
const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));

export function boxOf({ x_mm, y_mm, width_mm, height_mm }: Box): Box {
  const [width, height] = [Math.max(SMALLEST_MM, width_mm), Math.max(SMALLEST_MM, height_mm)];
  return { x_mm: tidy(x_mm), y_mm: tidy(y_mm), width_mm: tidy(width), height_mm: tidy(height) };
}

export function boundsOf(boxes: Box[]): Box {
  const start = (axis: Axis): number => Math.min(...boxes.map((box) => box[axis.start]));
  const size = (axis: Axis): number => Math.max(...boxes.map((box) => endOf(box, axis))) - start(axis);
  return { x_mm: start(X), y_mm: start(Y), width_mm: size(X), height_mm: size(Y) };
}

export function overlaps(a: Box, b: Box): boolean {
  // Boxes that touch differ by a rounding error.
  return [X, Y].every(
    (axis) => a[axis.start] < endOf(b, axis) - 0.001 && b[axis.start] < endOf(a, axis) - 0.001,
  );
}

export const middleOf = (box: Box): Point => [box.x_mm + box.width_mm / 2, box.y_mm + box.height_mm / 2];

/** With the tolerance that the hub has. */
export function isInside(box: Box, limits: Box): boolean {
  return [X, Y].every(
    (axis) => box[axis.start] >= limits[axis.start] - 0.2 && endOf(box, axis) <= endOf(limits, axis) + 0.2,
  );
}

/** Moved inside, and cut down where it is too large for that. */
export function keptInside(box: Box, limits: Box): Box {
  const size = (axis: Axis): number => Math.min(box[axis.size], limits[axis.size]);
  const start = (axis: Axis): number =>
    clamp(box[axis.start], limits[axis.start], endOf(limits, axis) - size(axis));
  return boxOf({ x_mm: start(X), y_mm: start(Y), width_mm: size(X), height_mm: size(Y) });
}

/** How far a box can go of the way it is pushed, and stay printable. */
export function allowedMove(box: Box, by: number, limits: Box, axis: Axis): number {
  const [back, forth] = [limits[axis.start] - box[axis.start], endOf(limits, axis) - endOf(box, axis)];
  return clamp(by, Math.min(0, back), Math.max(0, forth));
}

export function marksOf(box: Box, axis: Axis): number[] {
  return [box[axis.start], box[axis.start] + box[axis.size] / 2, endOf(box, axis)];
}

/** Corrects a move so that one of the marks meets a target within reach, or else the first lies on the grid. */
export function snap(
  marks: number[],
  by: number,
  targets: number[],
  reach: number,
): { by: number; guide?: number } {
  const [nearest] = targets
    .flatMap((guide) => marks.map((mark) => ({ guide, by: guide - mark })))
    .filter((one) => Math.abs(one.by - by) <= reach)
    .sort((a, b) => Math.abs(a.by - by) - Math.abs(b.by - by));
  const [first = 0] = marks;
  return nearest ?? { by: Math.round((first + by) / GRID_MM) * GRID_MM - first };
}

/** Moves the near edge (-1) or the far edge (1) of a box. */
export function stretched(box: Box, side: -1 | 1, by: number, limits: Box, axis: Axis): Box {
  const [start, end] = [box[axis.start], endOf(box, axis)];
  if (side === 1) {
    const size = clamp(end + by, start + SMALLEST_MM, Math.max(end, endOf(limits, axis))) - start;
    return { ...box, [axis.size]: size };
  }
  const from = clamp(start + by, Math.min(start, limits[axis.start]), end - SMALLEST_MM);
  return { ...box, [axis.start]: from, [axis.size]: end - from };
}

/** On a round label, the square inside the circle. */
export function roomOn({ area, round }: Paper): Box {
  if (!round) return area;
  const side = area.width_mm * Math.SQRT1_2;
  const inset = (area.width_mm - side) / 2;
  return { x_mm: area.x_mm + inset, y_mm: area.y_mm + inset, width_mm: side, height_mm: side };
}
