import { type Bitmap, blankBitmap, enlarge, paste } from "@/bitmap/bitmap";
import { LabelError } from "../label-error";
import { blankBeside, dotsOf, scaleOf, type Size } from "../surface";
import { isSlanted, ownSizeOf, withinTurn } from "../template/angles";
import type { Element, ElementOf } from "../template/elements";
import { namesIn } from "../template/fields";
import { encodeCode } from "./codes";
import { drawEmbeddedImage } from "./embedded-image";
import { filled, type Filling, paragraphOf } from "./filling";
import { drawBox, drawLine, turned } from "./shapes";
import type { Sheet } from "./sheet";
import { type Slant, slanted } from "./slant";
import { drawText, type TextBlock, Typesetter } from "./text";
import type { TooLight } from "./too-light";

/** An element as drawn: where it has dots, whatever their colour. */
export interface Part {
  bitmap: Bitmap;
  /** The share of the box's spare room that lies to its left and above it. */
  anchor: [number, number];
  /** Of a slanted code: the dots that it and its quiet zone cover. */
  ground?: Uint8Array;
  tooLight?: TooLight | null;
}

const SMALLEST_PT = 4;
const CAPTION_MM = 2.8;
const DASH_MM = 1;
/** The edges of a slanted module are stairs, which are off by up to a dot. */
const SLANTED_MODULE_DOTS = 5;
/** Slanted text is drawn so much finer and then averaged, unless it is large enough to do without. */
const FINE = { times: 3, upToDots: 300_000 };
const PLAIN: Size = { width: 1, height: 1 };
const SHARE = { left: 0, top: 0, center: 0.5, middle: 0.5, right: 1, bottom: 1 };
const CENTRED: Part["anchor"] = [0.5, 0.5];

const swapped = ({ width, height }: Size): Size => ({ width: height, height: width });

export function grows(element: Element, sheet: Sheet): boolean {
  return (
    element.type === "text" &&
    element.overflow === "grow" &&
    sheet.lines === null &&
    !isSlanted(element.rotation)
  );
}

/** Null where it has nothing to show. Text that grows may come out longer than its box. */
export async function drawPart(
  element: Element,
  box: Size,
  filling: Filling,
  sheet: Sheet,
): Promise<Part | null> {
  const scale = scaleOf(sheet.surface, sheet.direction);
  const rotation = withinTurn(element.rotation ?? 0);
  if (isSlanted(rotation)) return slantedPart(element, { degrees: rotation, box, scale }, filling, sheet);
  if (element.type === "box" || element.type === "line")
    return { bitmap: enlarge(drawShape(element, box, sheet), scale.width, scale.height), anchor: CENTRED };

  // It is drawn upright, and then turned.
  const sideways = rotation % 180 !== 0;
  const upright = { box: sideways ? swapped(box) : box, scale: sideways ? swapped(scale) : scale };
  let part: Part | null;
  if (element.type === "image") {
    part = { ...(await drawEmbeddedImage(element, upright.box, upright.scale)), anchor: CENTRED };
  } else if (element.type === "code") {
    part = await codePart(element, upright.box, upright.scale, filling, sheet);
  } else {
    const side = (sheet.direction === "across") === sideways ? "width" : "height";
    const block = await setText(element, upright.box, grows(element, sheet) && side, filling, sheet);
    part = block && {
      bitmap: drawText(block, element.align, upright.scale),
      anchor: [SHARE[element.align], SHARE[element.vertical_align]],
    };
  }
  if (!part) return null;
  let [x, y] = part.anchor;
  for (let turn = 0; turn < rotation; turn += 90) [x, y] = [1 - y, x];
  return { ...part, bitmap: turned(part.bitmap, rotation), anchor: [x, y] };
}

async function slantedPart(
  element: Element,
  slant: Slant,
  filling: Filling,
  sheet: Sheet,
): Promise<Part | null> {
  const { box } = slant;
  const inside = ownSizeOf(element, box);
  const own = {
    width: Math.max(1, Math.round(inside.width)),
    height: Math.max(1, Math.round(inside.height)),
  };
  if (element.type === "image")
    return { ...(await drawEmbeddedImage(element, own, PLAIN, slant)), anchor: CENTRED };
  if (element.type === "box" || element.type === "line")
    return { bitmap: slanted(drawShape(element, own, sheet), slant), anchor: CENTRED };
  if (element.type === "code") {
    const code = await codePart(element, own, PLAIN, filling, sheet);
    if (!code) return null;
    const whole = { ...code.bitmap, dots: code.bitmap.dots.map(() => 1) };
    return { bitmap: slanted(code.bitmap, slant), ground: slanted(whole, slant).dots, anchor: CENTRED };
  }
  const block = await setText(element, own, false, filling, sheet);
  if (!block) return null;
  const fine = box.width * box.height <= FINE.upToDots ? FINE.times : 1;
  const middle = [
    own.width / 2 - (own.width - block.width) * SHARE[element.align],
    own.height / 2 - (own.height - block.height) * SHARE[element.vertical_align],
  ];
  const text = drawText(block, element.align, { width: fine, height: fine });
  return { bitmap: slanted(text, slant, fine, middle), anchor: CENTRED };
}

function drawShape(element: ElementOf<"box" | "line">, box: Size, { surface }: Sheet): Bitmap {
  const dots = (mm: number): number => dotsOf(mm, surface);
  if (element.type === "line") return drawLine(box, element.dashed, dots(DASH_MM));
  return drawBox(
    box,
    element.filled ? Infinity : Math.max(1, dots(element.thickness_mm)),
    dots(element.radius_mm),
  );
}

async function setText(
  element: ElementOf<"text">,
  box: Size,
  growing: keyof Size | false,
  filling: Filling,
  { surface }: Sheet,
): Promise<TextBlock | null> {
  const text = new Typesetter([await paragraphOf(element, filling)]);
  if (text.isEmpty) return null;
  const dots = (points: number): number => Math.round((points * surface.dpi) / 72);
  const largest = dots(element.size_pt);
  const smallest = element.overflow === "refuse" ? largest : dots(SMALLEST_PT);
  const room = growing ? { ...box, [growing]: surface.maxLines } : box;
  const block =
    element.wrap && growing !== "width"
      ? (text.fit(room, "words", smallest, largest) ?? text.fit(room, "anywhere", smallest, largest))
      : text.fit(room, "none", smallest, largest);
  if (block) return block;
  const [field] = namesIn(element.text);
  const points = element.overflow === "refuse" ? element.size_pt : SMALLEST_PT;
  const message = `The text does not fit its box at ${points} pt. Shorten it or make the box larger.`;
  throw new LabelError("label_does_not_fit", field ? `${field}: ${message}` : message, field);
}

async function codePart(
  element: ElementOf<"code">,
  box: Size,
  scale: Size,
  filling: Filling,
  { surface, direction }: Sheet,
): Promise<Part | null> {
  const [field] = namesIn(element.value);
  const value = filled(element.value, filling);
  if (!value.trim() && field && filling.optional?.includes(field)) return null;
  const code = await encodeCode(element.symbology, value, field);
  const finest = isSlanted(element.rotation) ? SLANTED_MODULE_DOTS : undefined;
  const tooFine = (): LabelError =>
    finest
      ? code.tooFine(`at this angle at ${surface.dpi} dpi`, "make the box larger, or set it straight")
      : code.tooFine(`in its box at ${surface.dpi} dpi`, "make the box larger");

  let caption: TextBlock | null = null;
  if (code.linear && element.show_text) {
    const words = await paragraphOf({ text: "{{text}}", weight: "regular" }, { data: { text: code.text } });
    const width = Math.floor(box.width / code.modules) * code.modules;
    const smallest = (SMALLEST_PT * surface.dpi) / 72;
    const room = { width, height: box.height * 0.4 };
    caption = new Typesetter([words]).fit(room, "none", smallest, dotsOf(CAPTION_MM, surface));
    if (!caption) throw tooFine();
  }
  const room = { width: box.width, height: box.height - (caption?.height ?? 0), blankAbove: 0, finest };
  // Where nothing else helps, the unprintable edges beside a box that spans the roll count as quiet zone.
  const spans =
    box.height >= surface.printDots && element.rotation % 180 === (direction === "along" ? 0 : 90);
  const symbol = code.draw(room) ?? (spans ? code.draw({ ...room, blankAbove: blankBeside(surface) }) : null);
  if (!symbol) throw tooFine();
  const bars = enlarge(symbol, scale.width, scale.height);
  if (!caption) return { bitmap: bars, anchor: CENTRED };
  const text = drawText(caption, "center", scale);
  const bitmap = blankBitmap(bars.width, bars.height + text.height);
  paste(bitmap, bars, 0, 0);
  paste(bitmap, text, Math.floor((bars.width - text.width) / 2), bars.height);
  return { bitmap, anchor: CENTRED };
}
