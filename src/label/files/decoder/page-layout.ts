import { around, bottomOf, type Box, grown, holds, MM, overlap, rightOf, sidesOf } from "../box";

/** The narrowest blank strip that parts two things. */
export const GUTTER = 3 * MM;

interface Axis {
  start(box: Box): number;
  end(box: Box): number;
  /** The box's extent along a line that cuts this axis. */
  breadth(box: Box): number;
}

const DOWN: Axis = { start: ({ top }) => top, end: bottomOf, breadth: ({ width }) => width };
const ACROSS: Axis = { start: ({ left }) => left, end: rightOf, breadth: ({ height }) => height };
export const AXES = [DOWN, ACROSS];
export const middle = (axis: Axis, box: Box): number => (axis.start(box) + axis.end(box)) / 2;
const depth = (axis: Axis, box: Box): number => axis.end(box) - axis.start(box);

/** A browser prints one small line at the very top of the page, and one at the very bottom. */
export function withoutHeaderAndFooter(page: Box, marks: Box[]): Box[] {
  if (marks.length === 0) return marks;
  const all = around(marks);
  const lines = [all.top, bottomOf(all) - 4 * MM].map((top) => ({ ...all, top, height: 4 * MM }));
  const body = marks.filter((mark) => !lines.some((line) => holds(grown(line, 1), mark)));
  const apart = !body.some((mark) => lines.some((line) => overlap(line, mark)));
  return apart && all.top < 15 * MM && bottomOf(all) > page.height - 15 * MM ? body : marks;
}

/** Lines across the middle of the page are left out, with their scissors. Dashed ones, and one that halves it from edge to edge, also divide it. */
export function splitAtFolds(page: Box, marks: Box[]): Box[][] {
  let sections = [marks];
  for (const axis of AXES) {
    const isLong = (mark: Box): boolean =>
      axis.breadth(mark) > 0.88 * axis.breadth(page) &&
      Math.abs(middle(axis, mark) - middle(axis, page)) < 10 * MM;
    const thin = marks
      .filter((mark) => depth(axis, mark) <= (isLong(mark) ? 8 : 1.2) * MM)
      .filter((mark) => Math.abs(middle(axis, mark) / axis.end(page) - 0.5) < 0.2);
    for (const at of new Set(thin.map((mark) => Math.round(middle(axis, mark))))) {
      const dashes = thin.filter((mark) => Math.abs(middle(axis, mark) - at) <= 1);
      const length = dashes.reduce((sum, dash) => sum + axis.breadth(dash), 0);
      if (axis.breadth(around(dashes)) < 0.75 * axis.breadth(page) || length < 0.25 * axis.breadth(page))
        continue;
      const onLine = (mark: Box): boolean => axis.start(mark) <= at + 2 && axis.end(mark) >= at - 2;
      if (marks.some((mark) => onLine(mark) && depth(axis, mark) > 10 * MM && axis.breadth(mark) > 2 * MM))
        continue;
      sections = sections.flatMap((section) => {
        const kept = section.filter((mark) => !onLine(mark));
        if (dashes.length < 10 && !dashes.some(isLong)) return [kept];
        return [kept.filter((mark) => axis.start(mark) < at), kept.filter((mark) => axis.start(mark) >= at)];
      });
    }
  }
  return sections;
}

/** A strip of blank paper, and the marks on either side. */
export interface Cut {
  gap: number;
  halvesPage: boolean;
  sides: [Box[], Box[]];
}

export function cutsThrough(marks: Box[], page: Box): Cut[] {
  return AXES.flatMap((axis) => {
    const sorted = marks.toSorted((a, b) => axis.start(a) - axis.start(b));
    const cuts: Cut[] = [];
    let reached = -Infinity;
    for (const [at, mark] of sorted.entries()) {
      const gap = axis.start(mark) - reached;
      const halvesPage =
        reached <= middle(axis, page) + GUTTER && axis.start(mark) >= middle(axis, page) - GUTTER;
      if (at > 0 && gap >= GUTTER)
        cuts.push({ gap, halvesPage, sides: [sorted.slice(0, at), sorted.slice(at)] });
      reached = Math.max(reached, axis.end(mark));
    }
    return cuts;
  });
}

/** Long, close lines of small letters. An address is narrower or more ragged. */
export function isProse(marks: Box[]): boolean {
  const all = around(marks);
  const lettersPerSquareMm = (marks.length * MM * MM) / (all.width * all.height);
  return (
    marks.length > 80 &&
    sidesOf(all)[1] > 70 * MM &&
    lettersPerSquareMm > 0.06 &&
    marks.every((mark) => sidesOf(mark)[0] < 5 * MM)
  );
}
