import { type Bitmap, blankBitmap, Ink, type Label } from "@/bitmap/bitmap";
import { isLabelError, LabelError } from "../label-error";
import { linesFor, mmOf, scaleOf, type Size, sizeOf, type Surface } from "../surface";
import { isSlanted } from "../template/angles";
import type { Element } from "../template/elements";
import type { FreeTemplate } from "../template/template";
import { filled, type Filling } from "./filling";
import { drawPart, grows, type Part } from "./free-parts";
import { type Rect, Sheet } from "./sheet";
import type { TooLight } from "./too-light";

/** Of all elements together. It bounds the time and memory that one label can take. */
const MAX_DOTS = 64_000_000;

export interface Problem {
  /** Its place in the template's `elements`. */
  element: number;
  error: LabelError;
}

export interface FreeLabel {
  /** Without the elements that could not be drawn. */
  label: Label;
  problems: Problem[];
  /** What growing text has done to elements, along the roll. */
  growth: { element: number; moved_mm: number; longer_mm: number }[];
  /** Images that lose a part. */
  tooLight: ({ element: number } & TooLight)[];
}

/** A part where it lies on the bitmap. */
interface Layer extends Rect {
  index: number;
  element: Element;
  dots: Uint8Array;
  ground: Part["ground"];
}

/** A job draws the same template for every row, so an element is drawn again only when its text changes. */
const lastDrawn = new WeakMap<Element, { key: string; part: Part | null }>();

async function partOf(element: Element, box: Size, filling: Filling, sheet: Sheet): Promise<Part | null> {
  const { dpi, feedScale, maxLines } = sheet.surface;
  const pattern = element.type === "text" ? element.text : element.type === "code" ? element.value : "";
  const fonts = filling.fonts?.map(({ alias }) => alias);
  const place = [box.width, box.height, dpi, feedScale, maxLines, sheet.direction, sheet.lines];
  const key = JSON.stringify([place, fonts, filled(pattern, filling)]);
  const last = lastDrawn.get(element);
  const part = last?.key === key ? last.part : await drawPart(element, box, filling, sheet);
  lastDrawn.set(element, { key, part });
  return part;
}

export async function layOutFree(
  template: FreeTemplate,
  filling: Filling,
  surface: Surface,
): Promise<FreeLabel> {
  const sheet = new Sheet(template, surface);
  const { direction } = sheet;
  const scale = scaleOf(surface, direction);
  const problems: Problem[] = [];
  let spent = 0;
  async function attempt(element: number, work: () => Promise<unknown>): Promise<void> {
    await work().catch((error: unknown) => {
      if (!isLabelError(error)) throw error;
      problems.push({ element, error });
    });
    if (spent > MAX_DOTS)
      throw new LabelError(
        "limit_exceeded",
        "Together the elements cover over 64 million dots. Remove some.",
      );
  }

  const given = new Map<number, Rect>();
  const growths: Growth[] = [];
  for (const [index, element] of template.elements.entries()) {
    await attempt(index, async () => {
      const rect = sheet.rectOf(element);
      const part = grows(element, sheet) ? await partOf(element, rect, filling, sheet) : null;
      given.set(index, rect);
      if (!part) return;
      spent += part.bitmap.dots.length;
      const [start, end] = sheet.along(rect);
      const needed = (direction === "across" ? part.bitmap.height : part.bitmap.width) / surface.feedScale;
      growths.push({ start, end, extra: Math.max(0, needed - (end - start)) });
    });
  }

  const moved = movedBy(growths);
  const growth: FreeLabel["growth"] = [];
  const tooLight: FreeLabel["tooLight"] = [];
  const layers: Layer[] = [];
  let reach = 0;
  for (const [index, element] of template.elements.entries()) {
    const rect = given.get(index);
    if (!rect) continue;
    const [start, end] = sheet.along(rect);
    const [span, length] = direction === "across" ? [rect.width, rect.height] : [rect.height, rect.width];
    const runsAlong = element.type === "box" || (element.type === "line" && length > span);
    const stretches = grows(element, sheet) || (runsAlong && !isSlanted(element.rotation));
    const placed = sheet.movedTo(rect, moved(start), stretches ? moved(end) : moved(start) + end - start);
    const [from, to] = sheet.along(placed);
    if (to > end) {
      const [moved_mm, longer_mm] = [mmOf(from - start, surface), mmOf(to - from - (end - start), surface)];
      growth.push({ element: index, moved_mm, longer_mm });
    }
    reach = linesFor(Math.max(reach, to), surface);
    await attempt(index, async () => {
      if ("colour" in element && element.colour === "red" && !surface.twoColour)
        throw new LabelError(
          "label_does_not_fit",
          `Red needs the black/red roll, and this is ${surface.name}.`,
        );
      const part = await partOf(element, grows(element, sheet) ? rect : placed, filling, sheet);
      if (!part) return;
      const { bitmap, anchor, ground } = part;
      if (part.tooLight) tooLight.push({ element: index, ...part.tooLight });
      spent += bitmap.dots.length;
      const left = placed.left + Math.floor((placed.width - bitmap.width / scale.width) * anchor[0]);
      const top = placed.top + Math.floor((placed.height - bitmap.height / scale.height) * anchor[1]);
      const layer = { ...bitmap, ground, index, element, left: left * scale.width, top: top * scale.height };
      if (surface.form === "round" && leavesCircle(layer, scale, surface.printDots / 2))
        throw new LabelError(
          "label_does_not_fit",
          "It reaches past the round edge. Move it or make it smaller.",
        );
      layers.push(layer);
    });
  }

  const size = sizeOf(direction, surface.printDots, sheet.lines ?? linesFor(reach, surface));
  const bitmap = blankBitmap(size.width * scale.width, size.height * scale.height);
  for (const layer of layers) {
    paint(bitmap, layer);
    if (layer.element.type === "code" && layers.some((other) => disturbs(other, layer, scale))) {
      const message =
        "Another element lies on this code or its blank margin, so it would not scan. Move them apart.";
      problems.push({ element: layer.index, error: new LabelError("label_does_not_fit", message) });
    }
  }
  return { label: { bitmap, direction, feedScale: surface.feedScale }, problems, growth, tooLight };
}

interface Growth {
  start: number;
  end: number;
  extra: number;
}

/** Where a place along the roll ends up. Texts that grow side by side push by the most, not by their sum. */
function movedBy(growths: Growth[]): (place: number) => number {
  const pushes: { from: number; by: number }[] = [];
  // Boxes that touch in millimetres can overlap by a dot once rounded.
  const pushAt = (place: number): number =>
    Math.max(0, ...pushes.map(({ from, by }) => (from - 1 <= place ? by : 0)));
  for (const { start, end, extra } of growths.toSorted((a, b) => a.end - b.end))
    pushes.push({ from: Math.max(end, start + 2), by: pushAt(start) + extra });
  return (place) => place + pushAt(place);
}

/** A code brings its own white ground. Everything else leaves what it does not ink. */
function paint(target: Bitmap, { element, left, top, width, height, dots, ground }: Layer): void {
  const ink =
    element.type === "code" ? Ink.black : { black: Ink.black, red: Ink.red, white: Ink.none }[element.colour];
  for (let y = 0; y < height; y++) {
    const row = (top + y) * target.width + left;
    if (element.type === "code" && !ground) target.dots.set(dots.subarray(y * width, (y + 1) * width), row);
    else
      for (let x = 0, i = y * width; x < width; x++, i++)
        if ((ground ?? dots)[i]) target.dots[row + x] = dots[i] ? ink : Ink.none;
  }
}

/**
 * Only a filled box may lie under a code, since nothing of it is lost there. The code's outermost `dot` does not
 * count, because boxes that touch in millimetres can share it once rounded.
 */
function disturbs(other: Layer, code: Layer, dot: Size): boolean {
  if (other === code || (other.index < code.index && other.element.type === "box" && other.element.filled))
    return false;
  const [left, right] = [
    Math.max(other.left, code.left + dot.width),
    Math.min(other.left + other.width, code.left + code.width - dot.width),
  ];
  const at = (layer: Layer, x: number, y: number): number => (y - layer.top) * layer.width + x - layer.left;
  const bottom = Math.min(other.top + other.height, code.top + code.height - dot.height);
  for (let y = Math.max(other.top, code.top + dot.height); y < bottom; y++)
    for (let x = left; x < right; x++)
      if (other.dots[at(other, x, y)] && code.ground?.[at(code, x, y)] !== 0) return true;
  return false;
}

function leavesCircle({ left, top, width, dots }: Layer, scale: Size, radius: number): boolean {
  return dots.some((ink, i) => {
    if (!ink) return false;
    const [x, y] = [left + (i % width) + 0.5, top + Math.floor(i / width) + 0.5];
    return Math.hypot(x / scale.width - radius, y / scale.height - radius) > radius + 1;
  });
}
