import { type Bitmap, blankBitmap, type Direction, enlarge, type Label, paste } from "@/bitmap/bitmap";
import { LabelError } from "../label-error";
import { dotsOf, linesFor, MM_PER_INCH, mmOf, scaleOf, type Size, sizeOf, type Surface } from "../surface";
import { listOf, namesIn } from "../template/fields";
import { itemsOf } from "../template/sequence";
import type { Repeat } from "../template/template";
import { filled, type Filling } from "./filling";
import { drawBox, drawLine } from "./shapes";

/** Draws the template's content on a part of the label. */
type DrawCell = (filling: Filling, cell: Surface) => Promise<Label>;

/** In millimetres. `slack` is for the tape's own thickness, and where the two ends meet. */
const FLAG = { slack: 2, shortestEnd: 20, shortestFixedEnd: 8, height: 12 };
const WRAP = { overlap: 10, gap: 1 };
const PANEL = { height: 12, tallest: 26, padding: 0.5 };
const LINE_MM = 0.2;

/** A label, or a part of one, that is `size` large as it is read. */
function cellOf(medium: Surface, direction: Direction, { width, height }: Size, name = medium.name): Surface {
  const [printDots, lines] = direction === "across" ? [width, height] : [height, width];
  const widthMm = printDots === medium.printDots ? medium.widthMm : mmOf(printDots, medium);
  return {
    ...medium,
    name,
    direction,
    form: "die-cut",
    widthMm,
    printDots,
    minLines: lines,
    maxLines: lines,
  };
}

/** A label that parts are put on, in dots of the layout. */
function boardOf(medium: Surface, direction: Direction, content: Size) {
  const size = sizeOf(
    direction,
    medium.printDots,
    linesFor(direction === "across" ? content.height : content.width, medium),
  );
  const scale = scaleOf(medium, direction);
  const bitmap = blankBitmap(size.width * scale.width, size.height * scale.height);
  const put = (part: Bitmap, left: number, top: number): void =>
    paste(
      bitmap,
      part,
      Math.floor(left + (size.width - content.width) / 2) * scale.width,
      Math.floor(top + (size.height - content.height) / 2) * scale.height,
    );
  return {
    label: { bitmap, direction, feedScale: medium.feedScale },
    put,
    rule: (shape: Bitmap, left: number, top: number) =>
      put(enlarge(shape, scale.width, scale.height), left, top),
  };
}

function millimetres(pattern: string | number, filling: Filling): number {
  if (typeof pattern === "number") return pattern;
  const [text, field] = [filled(pattern, filling).trim(), namesIn(pattern)[0]];
  const value = /^\d{1,3}([.,]\d{1,4})?\s*(mm)?$/i.test(text) ? parseFloat(text.replace(",", ".")) : 0;
  if (value >= 1 && value <= 300) return value;
  throw new LabelError(
    "validation_error",
    `${field ?? "repeat"}: must be 1 to 300 millimetres, such as 6 or 17.5.`,
    field,
  );
}

function tooShort(what: string, needed: number, medium: Surface): LabelError {
  const room = mmOf(Math.max(medium.printDots, medium.maxLines), medium);
  return new LabelError(
    "label_does_not_fit",
    `${what} needs ${Math.ceil(mmOf(needed, medium))} mm, but ${Math.floor(room)} mm fit on ${medium.name}. ` +
      (medium.form === "continuous" ? "Print it in parts." : "Load a continuous roll."),
  );
}

const longWay = ({ printDots, maxLines }: Surface): Direction => (printDots > maxLines ? "across" : "along");

export async function drawRepeated(
  repeat: Repeat,
  filling: Filling,
  medium: Surface,
  draw: DrawCell,
): Promise<Label> {
  if (medium.form === "round")
    throw new LabelError(
      "label_does_not_fit",
      `A ${repeat.as} cannot be made of a round label. Load another roll.`,
    );
  if (repeat.as === "panel") return drawPanel(millimetres(repeat.pitch_mm, filling), filling, medium, draw);
  const around = Math.PI * millimetres(repeat.diameter_mm, filling);
  return (repeat.as === "flag" ? drawFlag : drawWrap)(around, filling, medium, draw);
}

/** Two ends that are stuck back to back, with room for the cable between them. */
async function drawFlag(around: number, filling: Filling, medium: Surface, draw: DrawCell): Promise<Label> {
  const dots = (mm: number): number => dotsOf(mm, medium);
  const gap = dots(around + FLAG.slack);
  const continuous = medium.form === "continuous";
  const wideEnough = medium.printDots >= gap + 2 * dots(FLAG.shortestEnd * 0.85);
  const direction = continuous ? (wideEnough ? "across" : "along") : longWay(medium);
  const room = sizeOf(
    direction,
    medium.printDots,
    continuous && wideEnough ? dots(FLAG.height) : medium.maxLines,
  );
  const longest = Math.floor((room.width - gap) / 2);
  if (longest < dots(FLAG.shortestFixedEnd))
    throw tooShort("A flag for this cable", gap + 2 * dots(FLAG.shortestFixedEnd), medium);

  const cell = cellOf(medium, direction, { width: longest, height: room.height }, `a flag of ${medium.name}`);
  const grows = continuous && !wideEnough;
  const { bitmap: end } = await draw(
    filling,
    grows ? { ...cell, form: "continuous", minLines: dots(FLAG.shortestEnd) } : cell,
  );
  const width = end.width / scaleOf(medium, direction).width;
  const { label, put, rule } = boardOf(medium, direction, { width: 2 * width + gap, height: room.height });
  put(end, 0, 0);
  put(end, width + gap, 0);
  rule(
    drawLine({ width: dots(LINE_MM), height: room.height }, true, dots(1)),
    width + (gap - dots(LINE_MM)) / 2,
    0,
  );
  return label;
}

/** The text runs along the cable, row after row, so that it can be read from every side. */
async function drawWrap(around: number, filling: Filling, medium: Surface, draw: DrawCell): Promise<Label> {
  const continuous = medium.form === "continuous";
  const needed = dotsOf(around + (continuous ? WRAP.overlap : 0), medium);
  if (needed > medium.maxLines) throw tooShort("A wrap for this cable", needed, { ...medium, printDots: 0 });
  const length = continuous ? Math.max(needed, medium.minLines) : medium.maxLines;
  const cell = cellOf(
    medium,
    "across",
    { width: medium.printDots, height: length },
    `a wrap of ${medium.name}`,
  );
  const { bitmap: row } = await draw(filling, { ...cell, form: "continuous", minLines: 0 });
  const height = row.height / medium.feedScale;
  const count = Math.max(1, Math.floor(length / (height + dotsOf(WRAP.gap, medium))));
  const { label, put } = boardOf(medium, "across", { width: medium.printDots, height: length });
  for (let at = 0; at < count; at++) put(row, 0, ((at + 0.5) * length) / count - height / 2);
  return label;
}

/** A cell for each item of the sequence. Each edge is rounded by itself, so that no error adds up. */
async function drawPanel(pitchMm: number, filling: Filling, medium: Surface, draw: DrawCell): Promise<Label> {
  const { sequence: field = "", data } = filling;
  const items = itemsOf(listOf(data, field), field);
  if (items.length === 0)
    throw new LabelError("validation_error", `${field}: must list the cells, such as 1-24.`, field);
  const dots = (mm: number): number => dotsOf(mm, medium);
  const edge = (index: number): number => Math.round((index * pitchMm * medium.dpi) / MM_PER_INCH);
  const line = Math.max(1, dots(LINE_MM));
  const width = edge(items.length) + line;
  const fitsAcross = medium.form === "continuous" && width <= medium.printDots;
  const direction = fitsAcross ? "across" : longWay(medium);
  const room = sizeOf(direction, medium.printDots, medium.maxLines);
  if (width > room.width) throw tooShort(`A strip of ${items.length} at ${pitchMm} mm`, width, medium);

  // No panel has room for a wide roll, so there the strip is lower, and outlined for the scissors.
  const outlined = room.height > dots(PANEL.tallest);
  const height = outlined ? dots(PANEL.height) : room.height;
  const { label, put, rule } = boardOf(medium, direction, { width, height });
  if (outlined) rule(drawBox({ width, height }, line, 0), 0, 0);
  const [left, top] = [line + dots(PANEL.padding), outlined ? line + dots(PANEL.padding) : 0];
  for (const [at, item] of items.entries()) {
    const size = { width: edge(at + 1) - edge(at) + line - 2 * left, height: height - 2 * top };
    const cell = cellOf(medium, direction, size, `a cell of ${pitchMm} mm`);
    put((await draw({ ...filling, data: { ...data, [field]: item } }, cell)).bitmap, edge(at) + left, top);
  }
  for (let at = 0; at <= items.length; at++) rule(drawLine({ width: line, height }, false, 1), edge(at), 0);
  return label;
}
