import { type Bitmap, blankBitmap, enlarge, Ink, type Label, paste } from "@/bitmap/bitmap";
import { LabelError } from "../label-error";
import { dotsOf, linesFor, scaleOf, type Size, sizeOf, type Surface } from "../surface";
import { namesIn } from "../template/fields";
import type { FlowTemplate } from "../template/template";
import { type Code, encodeCode } from "./codes";
import { filled, type Filling, paragraphOf } from "./filling";
import { drawIcon } from "./icons";
import { drawText, type TextBlock, Typesetter } from "./text";

/** Font sizes. Text shrinks to `comfortable` before it wraps, and to `smallest` before a word is broken. */
const FONT_MM = { largest: 13, comfortable: 4.5, small: 2.4, smallest: 1.4 };
/** Anything longer is a link or the like, which is better broken than tiny. */
const MAX_WORD_LENGTH = 40;
/** Heights of wide boxes that a round label holds, as shares of its diameter. */
const ROUND_BANDS = [0.2, 0.3, 0.4, 0.5, 0.6];
/** Tape is not spent beyond this length while wrapping or a smaller font would do. */
const USUAL_TAPE_MM = 120;
const BLACK_GAP_MM = 1.2;
const USUAL_CODE_MM = 40;
const USUAL_BARS_MM = { module: 0.42, height: 15 };
/** The code's share of a label that it has in common with text, in the order they are tried. */
const CODE_SHARES = { beside: [0.42, 0.55, 0.7, 0.3], above: [0.7, 0.8, 0.55, 0.45] };
/** On a label squarer than this, the text goes under the code. */
const SIDE_BY_SIDE_RATIO = 1.35;

/** The usual sizes suit a label whose shorter side is up to this. */
const GROWS_FROM_MM = 50;

type FlowSurface = Surface & { fontMm?: number; growth: number };

const NOTHING: Size = { width: 0, height: 0 };

/** An icon is as tall as the text beside it, within these. */
const ICON = { leastMm: 5, mostMm: 16, aloneMm: 30, share: 0.28, gap: 0.18 };
/** In a narrower room the icon goes above the text. */
const ICON_BESIDE_MM = 22;

/** The text with its icon. */
interface Words extends Size {
  block?: TextBlock;
  icon: { side: number; gap: number; above: boolean };
}

/** A code, an icon and lines of text, as large as the surface has room for. */
export async function drawContent(template: FlowTemplate, filling: Filling, medium: Surface): Promise<Label> {
  const shorterMm = Math.min(medium.widthMm, medium.lengthMm ?? 0);
  const growth = template.grow ? Math.max(1, shorterMm / GROWS_FROM_MM) : 1;
  const surface: FlowSurface = { ...medium, fontMm: template.font_size_mm, growth };
  const { direction, feedScale } = surface;
  const { font, icon } = template;
  const text = new Typesetter(
    await Promise.all(template.lines.map((line) => paragraphOf({ ...line, font }, filling))),
  );
  if (text.isEmpty && !template.code && !icon) {
    const field = namesIn(template.lines[0]?.text ?? "")[0];
    throw new LabelError("validation_error", "The label would be blank. Give it some text.", field);
  }

  const symbol =
    template.code &&
    (await encodeCode(
      template.code.symbology,
      filled(template.code.value, filling),
      namesIn(template.code.value)[0],
    ));
  const room = roomOn(surface);
  const onTape = surface.form === "continuous" && direction === "along";
  const stacked = symbol?.wide
    ? !onTape
    : surface.form !== "continuous" && room.width < room.height * SIDE_BY_SIDE_RATIO;
  // On white, a code's quiet zone parts it from the text. On black that zone is a box, which the text would touch.
  const gap = template.white_on_black ? dotsOf(BLACK_GAP_MM, surface) : 0;
  const { code, words } = share(symbol, text, { room, stacked, gap, icon: Boolean(icon) }, surface);
  const codeSize = roomFor(code, words ? gap : 0, stacked);
  const textSize = words ?? NOTHING;

  const content = stacked
    ? { width: Math.max(codeSize.width, textSize.width), height: codeSize.height + textSize.height }
    : { width: codeSize.width + textSize.width, height: Math.max(codeSize.height, textSize.height) };
  const lines = linesFor(direction === "across" ? content.height : content.width, surface);
  const size = sizeOf(direction, surface.printDots, lines);
  const scale = scaleOf(surface, direction);
  const bitmap = blankBitmap(size.width * scale.width, size.height * scale.height);
  const put = (part: Bitmap, left: number, top: number): void =>
    paste(bitmap, part, Math.floor(left) * scale.width, Math.floor(top) * scale.height);

  const centred = stacked || !words || surface.form === "round";
  const before = centred ? 0.5 : { left: 0, center: 0.5, right: 1 }[template.align];
  const left = (size.width - content.width) * before;
  const top = (size.height - content.height) / 2;
  const middle = (part: Size): [number, number] => [
    (size.width - part.width) / 2,
    (size.height - part.height) / 2,
  ];
  if (code) {
    const [x, y] = middle(code);
    // On a black ground all is turned over once more, so the code comes out black on its own white.
    const dots = template.white_on_black ? code.dots.map((ink) => (ink ? Ink.none : Ink.black)) : code.dots;
    put(enlarge({ ...code, dots }, scale.width, scale.height), stacked ? x : left, stacked ? top : y);
  }
  if (words) {
    const [x, y] = stacked
      ? [middle(words)[0], top + codeSize.height]
      : [left + codeSize.width, middle(words)[1]];
    const { side, gap, above } = words.icon;
    const { block } = words;
    if (icon) {
      const drawn = await drawIcon(icon, { width: side * scale.width, height: side * scale.height });
      put(drawn, above ? x + (words.width - side) / 2 : x, above ? y : y + (words.height - side) / 2);
    }
    if (block) {
      const drawn = drawText(block, stacked ? "center" : template.align, scale);
      if (above) put(drawn, x + (words.width - block.width) / 2, y + side + gap);
      else put(drawn, x + side + gap, y + (words.height - block.height) / 2);
    }
  }
  return { bitmap, direction, feedScale };
}

/** The most that content may take. On a round label that is the square inside the circle. */
function roomOn(surface: Surface): Size {
  if (surface.form !== "round") return sizeOf(surface.direction, surface.printDots, surface.maxLines);
  const side = Math.floor(surface.printDots * Math.SQRT1_2);
  return { width: side, height: side };
}

function roomFor(code: Size | undefined, gap: number, stacked: boolean): Size {
  if (!code) return NOTHING;
  return { width: code.width + (stacked ? 0 : gap), height: code.height + (stacked ? gap : 0) };
}

/** Shares the room out: the first size of code that leaves the text enough, for whole words if any does. */
function share(
  symbol: Code | undefined,
  text: Typesetter,
  { room, stacked, gap, icon }: { room: Size; stacked: boolean; gap: number; icon: boolean },
  surface: FlowSurface,
): { code?: Bitmap; words?: Words } {
  const alone = text.isEmpty && !icon;
  for (const breaking of [text.longestWord > MAX_WORD_LENGTH, true]) {
    for (const code of symbol ? codesFor(symbol, room, stacked, alone, surface) : [undefined]) {
      if (alone) return { code };
      const { width, height } = roomFor(code, gap, stacked);
      const left = stacked
        ? { ...room, height: room.height - height }
        : { ...room, width: room.width - width };
      const set = (within: Size): TextBlock | null =>
        setText(text, within, surface, { breaking, alone: !code && !icon });
      const words = icon ? withIcon(text.isEmpty ? null : set, left, surface) : wordsOf(set(left));
      if (words) return { code, words };
    }
  }
  throw new LabelError(
    "label_does_not_fit",
    `The text does not fit on ${surface.name} at a size that can be read. Shorten it, or use a larger label.`,
  );
}

function wordsOf(block: TextBlock | null, side = 0, above = false): Words | null {
  if (!block) return null;
  const gap = Math.round(side * ICON.gap);
  const size = above
    ? { width: Math.max(side, block.width), height: side + gap + block.height }
    : { width: side + gap + block.width, height: Math.max(side, block.height) };
  return { ...size, block, icon: { side, gap, above } };
}

function withIcon(
  set: ((room: Size) => TextBlock | null) | null,
  room: Size,
  surface: FlowSurface,
): Words | null {
  const most = (mm: number, { width, height }: Size): number =>
    Math.floor(Math.min(dotsOf(mm * surface.growth, surface), width, height));
  if (!set) {
    const side = most(surface.fontMm ?? ICON.aloneMm, room);
    return side > 0 ? { width: side, height: side, icon: { side, gap: 0, above: false } } : null;
  }
  const squarish = surface.form !== "continuous" && room.width < room.height * SIDE_BY_SIDE_RATIO;
  const above = squarish || (room.width < dotsOf(ICON_BESIDE_MM, surface) && room.height > room.width);
  const axis = above ? "height" : "width";
  const largest = most(ICON.mostMm, { ...room, [axis]: room[axis] * ICON.share });
  const block =
    largest > 0 ? set({ ...room, [axis]: room[axis] - largest - Math.round(largest * ICON.gap) }) : null;
  const side = above
    ? largest
    : Math.min(largest, Math.max(block?.height ?? 0, dotsOf(ICON.leastMm, surface)));
  return wordsOf(block, side, above);
}

function* codesFor(
  symbol: Code,
  room: Size,
  stacked: boolean,
  alone: boolean,
  surface: Surface,
): Generator<Bitmap> {
  const onTape = surface.direction === "along" && !stacked;
  const blankAbove = onTape ? Math.floor((dotsOf(surface.widthMm, surface) - surface.printDots) / 2) : 0;
  const usual = surface.form === "continuous" ? dotsOf(USUAL_CODE_MM, surface) : Infinity;
  const rooms: Size[] = symbol.linear
    ? barRooms(symbol, room, stacked && !alone, surface)
    : alone
      ? [{ ...room, width: Math.min(usual, room.width) }, room]
      : stacked
        ? CODE_SHARES.above.map((part) => ({ ...room, height: room.height * part }))
        : CODE_SHARES.beside.map((part) => ({ ...room, width: room.width * part }));
  let fitted = false;
  for (const candidate of rooms) {
    const code = symbol.draw({ ...candidate, blankAbove });
    fitted ||= code !== null;
    if (code) yield code;
  }
  if (!fitted) throw symbol.tooFine(`on ${surface.name}`, "load a wider roll");
}

/** Bars are no wider or taller than a scanner has use for. */
function barRooms({ modules }: Code, room: Size, shared: boolean, surface: Surface): Size[] {
  const width = Math.min(room.width, modules * dotsOf(USUAL_BARS_MM.module, surface));
  return (shared ? [0.55, 0.35] : [1]).map((part) => ({
    width,
    height: Math.floor(Math.min(room.height * part, dotsOf(USUAL_BARS_MM.height, surface))),
  }));
}

function setText(
  text: Typesetter,
  room: Size,
  surface: FlowSurface,
  { breaking, alone }: { breaking: boolean; alone: boolean },
): TextBlock | null {
  const { fontMm = FONT_MM.largest } = surface;
  const font = (name: keyof typeof FONT_MM): number =>
    dotsOf(name === "largest" ? fontMm * surface.growth : Math.min(fontMm, FONT_MM[name]), surface);
  const smallest = font("smallest") / text.smallest;
  const small = Math.max(font("small"), smallest);
  const comfortable = Math.max(font("comfortable"), smallest);
  const continuous = surface.form === "continuous";
  const onTape = continuous && surface.direction === "along";
  const usual =
    onTape && !surface.fontMm
      ? { ...room, width: Math.min(room.width, dotsOf(USUAL_TAPE_MM, surface)) }
      : room;
  // A roll that grows would take any size, so there wrapped text stays at reading size.
  const wrapped = continuous && !onTape ? comfortable : font("largest");

  const roomy =
    text.fit(usual, "none", comfortable, font("largest")) ??
    text.fit(usual, "words", small, wrapped) ??
    (onTape ? text.fit(room, "words", smallest, comfortable) : null);
  if (roomy) return roomy;

  const broken = text.fit(room, "anywhere", smallest, small);
  if (breaking) return broken;
  const whole = text.fit(room, "words", smallest, small);
  if (!alone || surface.form !== "round" || (whole && whole.size === broken?.size)) return whole;
  // A long word has more room across the middle of a circle than in its square.
  return ROUND_BANDS.reduce((best, part) => {
    const band = { width: surface.printDots * Math.sqrt(1 - part ** 2), height: surface.printDots * part };
    return text.fit(band, "words", best ? best.size + 1 : smallest, small) ?? best;
  }, whole);
}
