import { type Bitmap, blankBitmap, enlarge, Ink, type Label, paste } from "@/bitmap/bitmap";
import { LabelError } from "../label-error";
import { dotsOf, linesFor, scaleOf, type Size, sizeOf, type Surface } from "../surface";
import { namesIn } from "../template/fields";
import type { FlowTemplate } from "../template/template";
import { type Code, encodeCode } from "./codes";
import { filled, type Filling, paragraphOf } from "./filling";
import { drawText, type TextBlock, Typesetter } from "./text";

/** Font sizes. Text shrinks to `comfortable` before it wraps, and to `smallest` before a word is broken. */
const FONT_MM = { largest: 13, comfortable: 4.5, small: 2.4, smallest: 1.4 };
/** Anything longer is a link or the like, which is better broken than tiny. */
const MAX_WORD_LENGTH = 40;
/** Heights of wide boxes that a round label holds, as shares of its diameter. */
const ROUND_BANDS = [0.2, 0.3, 0.4, 0.5, 0.6];
/** Tape is not spent beyond this length while wrapping or a smaller font would do. */
const USUAL_TAPE_MM = 120;
const USUAL_CODE_MM = 40;
const USUAL_BARS_MM = { module: 0.42, height: 15 };
/** The code's share of a label that it has in common with text, in the order they are tried. */
const CODE_SHARES = { beside: [0.42, 0.55, 0.7, 0.3], above: [0.7, 0.8, 0.55, 0.45] };
/** On a label squarer than this, the text goes under the code. */
const SIDE_BY_SIDE_RATIO = 1.35;

type FlowSurface = Surface & { fontMm?: number };

const NOTHING: Size = { width: 0, height: 0 };

export async function drawFlow(template: FlowTemplate, filling: Filling, medium: Surface): Promise<Label> {
  const usual = (medium.form === "continuous" && template.direction) || medium.direction;
  const turned = usual === "across" ? "along" : "across";
  const surface: FlowSurface = {
    ...medium,
    direction: template.rotated ? turned : usual,
    fontMm: template.font_size_mm,
  };
  const { direction, feedScale } = surface;
  const text = new Typesetter(await Promise.all(template.lines.map((line) => paragraphOf(line, filling))));
  if (text.isEmpty && !template.code) {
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
  const { code, block } = share(symbol, text, { room, stacked }, surface);
  const codeSize = code ?? NOTHING;
  const textSize = block ?? NOTHING;

  const content = stacked
    ? { width: Math.max(codeSize.width, textSize.width), height: codeSize.height + textSize.height }
    : { width: codeSize.width + textSize.width, height: Math.max(codeSize.height, textSize.height) };
  const lines = linesFor(direction === "across" ? content.height : content.width, surface);
  const size = sizeOf(direction, surface.printDots, lines);
  const scale = scaleOf(surface, direction);
  const bitmap = blankBitmap(size.width * scale.width, size.height * scale.height);
  const put = (part: Bitmap, left: number, top: number): void =>
    paste(bitmap, part, Math.floor(left) * scale.width, Math.floor(top) * scale.height);

  const centred = stacked || !block || surface.form === "round";
  const before = centred ? 0.5 : { left: 0, center: 0.5, right: 1 }[template.align];
  const left = (size.width - content.width) * before;
  const top = (size.height - content.height) / 2;
  const middle = (part: Size): [number, number] => [
    (size.width - part.width) / 2,
    (size.height - part.height) / 2,
  ];
  if (code) {
    const [x, y] = middle(code);
    put(enlarge(code, scale.width, scale.height), stacked ? x : left, stacked ? top : y);
  }
  if (block) {
    const [x, y] = middle(block);
    const drawn = drawText(block, stacked ? "center" : template.align, scale);
    put(drawn, stacked ? x : left + codeSize.width, stacked ? top + codeSize.height : y);
  }
  if (template.red && surface.twoColour) bitmap.dots = bitmap.dots.map((ink) => ink && Ink.red);
  return { bitmap, direction, feedScale };
}

/** The most that content may take. On a round label that is the square inside the circle. */
function roomOn(surface: Surface): Size {
  if (surface.form !== "round") return sizeOf(surface.direction, surface.printDots, surface.maxLines);
  const side = Math.floor(surface.printDots * Math.SQRT1_2);
  return { width: side, height: side };
}

/** Shares the room out: the first size of code that leaves the text enough, for whole words if any does. */
function share(
  symbol: Code | undefined,
  text: Typesetter,
  { room, stacked }: { room: Size; stacked: boolean },
  surface: FlowSurface,
): { code?: Bitmap; block?: TextBlock } {
  for (const breaking of [text.longestWord > MAX_WORD_LENGTH, true]) {
    for (const code of symbol ? codesFor(symbol, room, stacked, text.isEmpty, surface) : [undefined]) {
      if (text.isEmpty) return { code };
      const { width, height } = code ?? NOTHING;
      const left = stacked
        ? { ...room, height: room.height - height }
        : { ...room, width: room.width - width };
      const block = setText(text, left, surface, { breaking, alone: !code });
      if (block) return { code, block };
    }
  }
  throw new LabelError(
    "label_does_not_fit",
    `The text does not fit on ${surface.name} at a size that can be read. Shorten it or load a larger roll.`,
  );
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
    dotsOf(name === "largest" ? fontMm : Math.min(fontMm, FONT_MM[name]), surface);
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
