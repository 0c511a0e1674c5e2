import type { Element } from "./design";
import {
  type Axis,
  boundsOf,
  type Box,
  boxOf,
  endOf,
  isInside,
  keptInside,
  overlaps,
  type Paper,
  roomOn,
  X,
  Y,
} from "./geometry";

const GAPS_MM = [1, 0];
/** Of its usual size. A smaller element is of no use. */
const SHARES = [1, 0.8, 0.6, 0.45, 0.3];

type Size = Pick<Box, "width_mm" | "height_mm">;

/** The inside of a frame is free. */
function takenBy(element: Element): Box[] {
  if (element.type !== "box" || element.filled || element.aspect) return [element];
  const edge = element.thickness_mm + 0.3 * element.radius_mm;
  return [X, Y].flatMap((axis) =>
    [element[axis.start], endOf(element, axis) - edge].map((start) => ({
      ...boxOf(element),
      ...{ [axis.start]: start, [axis.size]: edge },
    })),
  );
}

const roomFor = (paper: Paper): Box => (paper.round ? roomOn(paper) : paper.limits);

/** The first place in reading order where a box of this size covers no other. */
function freePlace(size: Size, taken: Box[], room: Box): Box | undefined {
  for (const gap of GAPS_MM) {
    const starts = (axis: Axis): number[] => {
      const last = endOf(room, axis) - size[axis.size];
      const all = [
        Math.min(Math.ceil(room[axis.start]), last),
        ...taken.map((box) => endOf(box, axis) + gap),
      ];
      return [...new Set(all)]
        .filter((start) => start >= room[axis.start] - 0.01 && start <= last + 0.01)
        .sort((a, b) => a - b);
    };
    const columns = starts(X);
    for (const y_mm of starts(Y)) {
      for (const x_mm of columns) {
        const around = {
          ...{ x_mm: x_mm - gap, width_mm: size.width_mm + 2 * gap },
          ...{ y_mm: y_mm - gap, height_mm: size.height_mm + 2 * gap },
        };
        if (!taken.some((other) => overlaps(around, other))) return { ...size, x_mm, y_mm };
      }
    }
  }
  return undefined;
}

/** From the largest down. Pictures and square codes keep their proportions, and bars their width. */
function sizesOf(element: Element, room: Box): Size[] {
  const { type, width_mm, height_mm } = element;
  const fits = [Math.min(1, room.width_mm / width_mm), Math.min(1, room.height_mm / height_mm)] as const;
  const sized = (x: number, y: number): Size => ({ width_mm: width_mm * x, height_mm: height_mm * y });
  if (type === "image" || width_mm === height_mm)
    return SHARES.map((share) => share * Math.min(...fits)).map((share) => sized(share, share));
  return (type === "code" ? [1, 0.8] : SHARES)
    .flatMap((x) => (type === "line" ? [1] : SHARES).map((y) => sized(x * fits[0], y * fits[1])))
    .sort((a, b) => b.width_mm * b.height_mm - a.width_mm * a.height_mm);
}

export interface Landed {
  elements: Element[];
  /** False where the label is full. */
  free: boolean;
}

/** A new element takes free space, and is made smaller to find some. On a full label it goes in the middle. */
export function landNew(element: Element, others: Element[], paper: Paper): Landed {
  const [room, taken] = [roomFor(paper), others.flatMap(takenBy)];
  const sizes = sizesOf(element, room);
  for (const size of sizes) {
    const place = freePlace(size, taken, room);
    if (place) return { elements: [{ ...element, ...boxOf(place) }], free: true };
  }
  const [size = element] = sizes;
  const middle = (axis: Axis): number =>
    paper.area[axis.start] + Math.max(0, paper.area[axis.size] - size[axis.size]) / 2;
  return { elements: [{ ...element, ...boxOf({ ...size, x_mm: middle(X), y_mm: middle(Y) }) }], free: false };
}

/** Copies keep their size and stay together: where they were if that is free, or else on free space. */
export function landCopies(copies: Element[], others: Element[], paper: Paper): Landed {
  const [all, taken] = [boundsOf(copies), others.flatMap(takenBy)];
  const covers = copies.flatMap(takenBy).some((one) => taken.some((other) => overlaps(one, other)));
  const place = !covers && isInside(all, paper.limits) ? all : freePlace(all, taken, roomFor(paper));
  const to = place ?? keptInside({ ...all, x_mm: all.x_mm + 2, y_mm: all.y_mm + 2 }, paper.limits);
  const moved = (one: Box): Box =>
    boxOf({ ...one, x_mm: one.x_mm + to.x_mm - all.x_mm, y_mm: one.y_mm + to.y_mm - all.y_mm });
  return { elements: copies.map((one) => ({ ...one, ...moved(one) })), free: place !== undefined };
}

/** With equal gaps between them, over the stretch that they take together. */
export function distributed(elements: Element[], axis: Axis): Element[] {
  const all = boundsOf(elements);
  const gap = elements.reduce((rest, one) => rest - one[axis.size], all[axis.size]) / (elements.length - 1);
  let next = all[axis.start];
  return elements
    .toSorted((a, b) => a[axis.start] + endOf(a, axis) - b[axis.start] - endOf(b, axis))
    .map((one) => {
      const start = next;
      next += one[axis.size] + gap;
      return { ...one, ...boxOf({ ...one, [axis.start]: start }) };
    });
}
