import { createCanvas, type SKRSContext2D } from "@napi-rs/canvas";
import { type Bitmap, blankBitmap, Ink } from "@/bitmap/bitmap";
import type { Lettering } from "../fonts/fonts";
import type { Size } from "../surface";

export interface Paragraph {
  /** As `printable` returns it. */
  text: string;
  lettering: Lettering;
  /** Relative to the size of the block. */
  size: number;
}

/** One line of a paragraph, before it is wrapped. */
interface Line extends Paragraph {
  direction: "ltr" | "rtl";
}

export type Align = "left" | "center" | "right";

/** Where a line may end: nowhere, between words, or also inside a word that is too long. */
export type Wrap = "none" | "words" | "anywhere";

/** In ems. `left` and `right` bound the ink, measured from where drawing starts. */
interface Extent {
  left: number;
  right: number;
  ascent: number;
  descent: number;
}

type Row = Extent & Line;

/** Text set at one size. Its width and height hold all of its ink. */
export interface TextBlock extends Size {
  size: number;
  rows: Row[];
}

const MEASURED_AT = 256;
/** Every row is at least this tall, in ems, so that rows keep their rhythm whatever letters they hold. */
const ASCENT = 0.84;
const DESCENT = 0.22;
const LEADING = 0.08;
/** Dots kept clear on every side, for rounding and hinting. */
const SLACK = 2;

const graphemes = new Intl.Segmenter(undefined, { granularity: "grapheme" });
let ruler: SKRSContext2D | undefined;

const RIGHT_TO_LEFT =
  /^\P{L}*?(?:\u200f|(?=\p{L})[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufeff\u{10800}-\u{10fff}\u{1e800}-\u{1efff}])/u;
/** After a space, after a hyphen, and before a Chinese or Japanese letter, which no space sets apart. */
const BREAKS =
  /(?<= )(?! )|(?<=\p{L}-)(?=\p{L})|(?<=[\p{L}、。，])(?=[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])/u;

/** These scripts put no space between words, so a dictionary has to find them. */
const UNSPACED = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}]/u;
const dictionary = new Intl.Segmenter(undefined, { granularity: "word" });

/** The pieces between which a line may end, each with the spaces and punctuation after it. */
function wordsOf(line: string): string[] {
  return line.split(BREAKS).flatMap((piece) => {
    if (!UNSPACED.test(piece)) return piece;
    const starts = [...dictionary.segment(piece)]
      .filter(({ isWordLike }) => isWordLike)
      .map(({ index }, at) => (at ? index : 0));
    return starts.length ? starts.map((start, at) => piece.slice(start, starts[at + 1])) : piece;
  });
}

/**
 * U+FE0F asks for a colour emoji, which would print as a blot. A letter and its marks must come from one file,
 * which a half-width kana and its voicing mark do not. So a space of no width parts them.
 */
export function printable(text: string): string {
  return text
    .normalize("NFC")
    .replace(/\r\n?|[\u2028\u2029]/g, "\n")
    .replaceAll("\t", " ")
    .replaceAll("\ufe0f", "")
    .replace(/(?<!\u200b)[\uff9e\uff9f]/g, "\u200b$&")
    .trim();
}

function use(context: SKRSContext2D, { lettering, direction }: Line, size: number): void {
  context.font = `${lettering.style} ${size}px ${lettering.families}`;
  context.direction = direction;
  context.textAlign = "left";
}

/** Sets paragraphs at any size and width, measuring each piece of text once. */
export class Typesetter {
  readonly #lines: Line[];
  readonly #extents = new Map<string, Extent & { advance: number }>();

  constructor(paragraphs: Paragraph[]) {
    this.#lines = paragraphs
      .filter(({ text }) => /[^\s\p{Default_Ignorable_Code_Point}]/u.test(text))
      .flatMap((paragraph) =>
        paragraph.text.split("\n").map((text) => ({
          ...paragraph,
          text: text.trim(),
          direction: RIGHT_TO_LEFT.test(text) ? "rtl" : "ltr",
        })),
      );
  }

  get isEmpty(): boolean {
    return this.#lines.length === 0;
  }

  /** The relative size of the smallest line. */
  get smallest(): number {
    return Math.min(...this.#lines.map((line) => line.size));
  }

  /** In characters. */
  get longestWord(): number {
    return this.#lines
      .flatMap(({ text }) => wordsOf(text))
      .reduce((most, { length }) => Math.max(most, length), 0);
  }

  /** The largest setting between the two sizes that stays inside the box. */
  fit(box: Size, wrap: Wrap, minSize: number, maxSize: number): TextBlock | null {
    let best: TextBlock | null = null;
    for (let [low, high] = [Math.ceil(minSize), Math.floor(maxSize)]; low <= high;) {
      // Most text fits at the largest size, so that is tried first.
      const size = high === Math.floor(maxSize) ? high : Math.ceil((low + high) / 2);
      const block = this.#set(size, box.width, wrap);
      if (block.width <= box.width && block.height <= box.height) [best, low] = [block, size + 1];
      else high = size - 1;
    }
    return best;
  }

  #set(size: number, width: number, wrap: Wrap): TextBlock {
    const rows = this.#lines.flatMap((line) => {
      // Ink can reach a little past the advance width that wrapping goes by.
      const ems = (width - 2 * SLACK) / (size * line.size) - 0.1;
      const texts = wrap === "none" ? [line.text] : this.#wrap(line, ems, wrap);
      return texts.map((text) => ({
        ...this.#measure(text, line),
        ...line,
        text,
        size: size * line.size,
      }));
    });
    const widest = rows.reduce((most, row) => Math.max(most, (row.right - row.left) * row.size), 0);
    const height = rows.reduce(
      (sum, row, at) => sum + (row.ascent + row.descent + (at ? LEADING : 0)) * row.size,
      0,
    );
    return { size, rows, width: Math.ceil(widest) + 2 * SLACK, height: Math.ceil(height) + 2 * SLACK };
  }

  #wrap(line: Line, ems: number, wrap: Wrap): string[] {
    const advance = (piece: string): number => this.#measure(piece, line).advance;
    const pieces = wordsOf(line.text).flatMap((word) =>
      wrap === "anywhere" && advance(word.trimEnd()) > ems
        ? Array.from(graphemes.segment(word), ({ segment }) => segment)
        : word,
    );
    const rows: string[] = [];
    let [row, used] = ["", 0];
    for (const piece of pieces) {
      if (row && used + advance(piece.trimEnd()) > ems) {
        rows.push(row.trim());
        [row, used] = ["", 0];
      }
      row += piece;
      used += advance(piece);
    }
    return [...rows, row.trim()];
  }

  #measure(text: string, line: Line): Extent & { advance: number } {
    const key = `${line.lettering.style} ${line.lettering.families} ${line.direction}\n${text}`;
    let extent = this.#extents.get(key);
    if (!extent) {
      ruler ??= createCanvas(1, 1).getContext("2d");
      use(ruler, line, MEASURED_AT);
      const metrics = ruler.measureText(text);
      extent = {
        advance: metrics.width / MEASURED_AT,
        left: Math.min(0, -metrics.actualBoundingBoxLeft) / MEASURED_AT,
        right: Math.max(metrics.width, metrics.actualBoundingBoxRight) / MEASURED_AT,
        ascent: Math.max(ASCENT, metrics.actualBoundingBoxAscent / MEASURED_AT),
        descent: Math.max(DESCENT, metrics.actualBoundingBoxDescent / MEASURED_AT),
      };
      this.#extents.set(key, extent);
    }
    return extent;
  }
}

/** A dot is inked where the glyph covers this much of it. A little under half keeps thin strokes whole. */
const COVERAGE = 112;

export function drawText(block: TextBlock, align: Align, scale: Size): Bitmap {
  const context = createCanvas(block.width * scale.width, block.height * scale.height).getContext("2d");
  context.scale(scale.width, scale.height);
  let top = SLACK;
  for (const row of block.rows) {
    const spare = block.width - 2 * SLACK - (row.right - row.left) * row.size;
    const left = SLACK + spare * { left: 0, center: 0.5, right: 1 }[align] - row.left * row.size;
    use(context, row, row.size);
    context.fillText(row.text, left, Math.round(top + row.ascent * row.size));
    top += (row.ascent + row.descent + LEADING) * row.size;
  }
  return inked(context);
}

export function inked(context: SKRSContext2D): Bitmap {
  const bitmap = blankBitmap(context.canvas.width, context.canvas.height);
  const { data } = context.getImageData(0, 0, bitmap.width, bitmap.height);
  const [{ dots }, { black }] = [bitmap, Ink];
  for (let i = 0; i < dots.length; i++) if ((data[i * 4 + 3] ?? 0) >= COVERAGE) dots[i] = black;
  return bitmap;
}
