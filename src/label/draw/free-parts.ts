import { type Bitmap, blankBitmap, enlarge, paste } from "@/bitmap/bitmap";
import { LabelError } from "../label-error";
import { dotsOf, scaleOf, type Size } from "../surface";
import type { Element, ElementOf } from "../template/elements";
import { namesIn } from "../template/fields";
import { encodeCode } from "./codes";
import { drawEmbeddedImage } from "./embedded-image";
import { filled, type Filling, paragraphOf } from "./filling";
import { drawBox, drawLine, turned } from "./shapes";
import type { Sheet } from "./sheet";
import { drawText, type TextBlock, Typesetter } from "./text";

/** An element as drawn: where it has dots, whatever their colour. */
export interface Part {
  bitmap: Bitmap;
  /** The share of the box's spare room that lies to its left and above it. */
  anchor: [number, number];
}

const SMALLEST_PT = 4;
const CAPTION_MM = 2.8;
const DASH_MM = 1;
const SHARE = { left: 0, top: 0, center: 0.5, middle: 0.5, right: 1, bottom: 1 };
const CENTRED: Part["anchor"] = [0.5, 0.5];

const swapped = ({ width, height }: Size): Size => ({ width: height, height: width });

export function grows(element: Element, sheet: Sheet): boolean {
  return element.type === "text" && element.overflow === "grow" && sheet.lines === null;
}

/** Null where it has nothing to show. Text that grows may come out longer than its box. */
export async function drawPart(
  element: Element,
  box: Size,
  filling: Filling,
  sheet: Sheet,
): Promise<Part | null> {
  const { surface } = sheet;
  const scale = scaleOf(surface, sheet.direction);
  if (element.type === "box" || element.type === "line") {
    const dots = (mm: number): number => dotsOf(mm, surface);
    const shape =
      element.type === "line"
        ? drawLine(box, element.dashed, dots(DASH_MM))
        : drawBox(
            box,
            element.filled ? Infinity : Math.max(1, dots(element.thickness_mm)),
            dots(element.radius_mm),
          );
    return { bitmap: enlarge(shape, scale.width, scale.height), anchor: CENTRED };
  }

  // It is drawn upright, and then turned.
  const sideways = element.rotation % 180 !== 0;
  const upright = { box: sideways ? swapped(box) : box, scale: sideways ? swapped(scale) : scale };
  let part: Part | null;
  if (element.type === "image") {
    part = { bitmap: await drawEmbeddedImage(element, upright.box, upright.scale), anchor: CENTRED };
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
  for (let turn = 0; turn < element.rotation; turn += 90) [x, y] = [1 - y, x];
  return { bitmap: turned(part.bitmap, element.rotation), anchor: [x, y] };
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
  { surface }: Sheet,
): Promise<Part | null> {
  const [field] = namesIn(element.value);
  const value = filled(element.value, filling);
  if (!value.trim() && field && filling.optional?.includes(field)) return null;
  const code = await encodeCode(element.symbology, value, field);
  const tooFine = (): LabelError => code.tooFine(`in its box at ${surface.dpi} dpi`, "make the box larger");

  let caption: TextBlock | null = null;
  if (code.linear && element.show_text) {
    const words = await paragraphOf({ text: "{{text}}", weight: "regular" }, { data: { text: code.text } });
    const width = Math.floor(box.width / code.modules) * code.modules;
    const smallest = (SMALLEST_PT * surface.dpi) / 72;
    const room = { width, height: box.height * 0.4 };
    caption = new Typesetter([words]).fit(room, "none", smallest, dotsOf(CAPTION_MM, surface));
    if (!caption) throw tooFine();
  }
  const symbol = code.draw({ width: box.width, height: box.height - (caption?.height ?? 0), blankAbove: 0 });
  if (!symbol) throw tooFine();
  const bars = enlarge(symbol, scale.width, scale.height);
  if (!caption) return { bitmap: bars, anchor: CENTRED };
  const text = drawText(caption, "center", scale);
  const bitmap = blankBitmap(bars.width, bars.height + text.height);
  paste(bitmap, bars, 0, 0);
  paste(bitmap, text, Math.floor((bars.width - text.width) / 2), bars.height);
  return { bitmap, anchor: CENTRED };
}
