import { around, type Box, grown, holds, MM, overlap, sidesOf } from "../box";
import {
  AXES,
  type Cut,
  cutsThrough,
  GUTTER,
  isProse,
  middle,
  splitAtFolds,
  withoutHeaderAndFooter,
} from "./page-layout";
import type { Code } from "./scan";

/** A patch of ink, such as a letter, a bar, or a frame with all that touches it. */
export interface Mark extends Box {
  isFrame: boolean;
}

/** Shorter and longer side, in millimetres. */
type Sides = readonly [number, number];

const SMALLEST: Sides = [55, 80];
/** 4 × 6 inches and A6, with some to spare. */
const USUAL: Sides = [112, 165];
const NEARLY_USUAL: Sides = [85, 125];
const HALF_SHEET: Sides = [150, 216];
/** A parcel's barcode is read from afar. That of an invoice or a form is smaller. */
const PARCEL_CODE: Sides = [13, 35];
const WIDE_GUTTER = 15 * MM;

const atMost = (box: Box, sides: Sides): boolean =>
  sidesOf(box).every((side, at) => side <= (sides[at] ?? 0) * MM);
const atLeast = (box: Box, sides: Sides): boolean =>
  sidesOf(box).every((side, at) => side >= (sides[at] ?? 0) * MM);
const alike = (a: Box, b: Box): boolean =>
  Math.abs(a.width - b.width) < 0.2 * a.width && Math.abs(a.height - b.height) < 0.2 * a.height;

export function isOfficePage(page: Box): boolean {
  return atLeast(page, [140, 200]);
}

/** The labels on an office page, in reading order. An ordinary document has none. */
export function findLabels(page: Box, marks: Mark[], codes: Code[]): Box[] {
  // Frames that touch, or cutting lines that cross, are one mark around several labels.
  const isGrid = (mark: Mark): boolean =>
    !atMost(mark, USUAL) && codes.filter(({ box }) => holds(mark, box)).length > 1;
  const cells = marks.some(isGrid)
    ? search(
        page,
        marks.filter((mark) => !isGrid(mark)),
        codes,
      )
    : [];
  return cells.length > 1 ? cells : search(page, marks, codes);
}

function search(page: Box, marks: Mark[], codes: Code[]): Box[] {
  const framed = framedLabels(marks, codes);
  const inFrame = (box: Box): boolean => framed.some((frame) => overlap(frame, box));
  // A receipt may repeat the label's barcode.
  const taken = codes.filter(({ box }) => inFrame(box)).map(({ text }) => text);
  const parcelCodes = codes
    .filter(({ box, text }) => atLeast(box, PARCEL_CODE) && !taken.includes(text))
    .filter(({ format }) => !/QR|Matrix|Aztec|EAN|UPC|ISBN/i.test(format))
    .map(({ box }) => box);
  const rest = marks.filter((mark) => !inFrame(mark));
  const body =
    parcelCodes.length > 2 && isFullSheet(page, parcelCodes) ? rest : withoutHeaderAndFooter(page, rest);
  // On half a sheet, a line from edge to edge is likely to be the label's own.
  const sections = atMost(page, HALF_SHEET) ? [body] : splitAtFolds(page, body);
  const loose = sections.flatMap((section) => labelsIn(section, { page, parcelCodes }, true));
  return [...framed, ...loose].sort((a, b) =>
    Math.abs(a.top - b.top) > Math.min(a.height, b.height) / 2 ? a.top - b.top : a.left - b.left,
  );
}

function isFullSheet(page: Box, codes: Box[]): boolean {
  return AXES.every((axis) => new Set(codes.map((code) => middle(axis, code) < middle(axis, page))).size > 1);
}

/** A small frame may be a box within a label, so it counts only if there is another like it. */
function framedLabels(marks: Mark[], codes: Code[]): Box[] {
  const frames = marks.filter((mark) => mark.isFrame && atLeast(mark, SMALLEST) && atMost(mark, HALF_SHEET));
  const coded = frames.filter((frame) =>
    codes.some(({ box }) => holds(frame, box) && (atMost(frame, USUAL) || atLeast(box, PARCEL_CODE))),
  );
  const labels = coded.filter(
    (frame) => atLeast(frame, NEARLY_USUAL) || coded.some((other) => other !== frame && alike(frame, other)),
  );
  const nests = (outer: Box, inner: Box): boolean => outer !== inner && holds(outer, inner);
  const usual = labels.filter((frame) => atMost(frame, USUAL));
  return labels
    .filter((frame) =>
      usual.includes(frame)
        ? !usual.some((other) => nests(other, frame))
        : !labels.some((other) => nests(frame, other) && atLeast(other, NEARLY_USUAL)),
    )
    .filter((frame, _, kept) => !kept.some((other) => nests(other, frame)));
}

interface Sheet {
  page: Box;
  parcelCodes: Box[];
}

/**
 * Cuts along blank strips until what surrounds a parcel's barcode has the size of a label. It may be as large as half
 * a sheet where the marks stand `alone`: on their page, on their side of a fold, or beside their twin.
 */
function labelsIn(marks: Box[], sheet: Sheet, alone: boolean): Box[] {
  const { page, parcelCodes } = sheet;
  const hasCode = (box: Box): boolean => parcelCodes.some((code) => holds(grown(box, GUTTER), code));
  const isLabel = (box: Box): boolean => hasCode(box) && atLeast(box, SMALLEST) && atMost(box, USUAL);
  const all = around(marks);
  if (marks.length === 0 || !hasCode(all)) return [];
  if (atMost(all, USUAL)) return isLabel(all) ? [all] : [];

  const cuts = cutsThrough(marks, page);
  const twins = cuts.find(({ halvesPage, sides }) => {
    const [first, second] = [around(sides[0]), around(sides[1])];
    const least = alike(first, second) ? SMALLEST : NEARLY_USUAL;
    return halvesPage && [first, second].every((box) => hasCode(box) && atLeast(box, least));
  });
  if (twins) return twins.sides.flatMap((side) => labelsIn(side, sheet, alone));
  if (atMost(all, HALF_SHEET)) {
    // All of it may be one large label, so nothing but instructions is cut off.
    const [label] = cuts
      .filter(({ gap }) => gap >= 3 * GUTTER)
      .sort((a, b) => b.gap - a.gap)
      .flatMap(({ sides: [first, second] }) => [
        ...(isProse(first) ? [second] : []),
        ...(isProse(second) ? [first] : []),
      ])
      .map(around)
      .filter(isLabel);
    if (label) return [label];
    return alone && atLeast(all, SMALLEST) ? [all] : [];
  }

  // A label has blank strips of its own, so the cut that leaves most of one goes before the widest.
  const worth = ({ gap, sides }: Cut): number =>
    gap +
    sides
      .map(around)
      .filter(isLabel)
      .reduce((sum, { width, height }) => sum + width * height * Math.min(gap, WIDE_GUTTER), 0);
  const [best] = cuts
    .filter(({ gap }) => gap >= 2 * GUTTER)
    .map((cut) => ({ ...cut, worth: worth(cut) }))
    .sort((a, b) => b.worth - a.worth);
  return best?.sides.flatMap((side) => labelsIn(side, sheet, false)) ?? [];
}
