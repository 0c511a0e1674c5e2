import { type Bitmap, blankBitmap, Ink } from "@/bitmap/bitmap";
import { LabelError } from "../label-error";
import type { Symbology } from "../template/elements";
import { type CodeRoom, drawMatrix, drawQr, fitMatrix, MIN_MODULE_DOTS } from "./qr";

/** A value in one symbology, ready to be drawn at any size. */
export interface Code {
  linear: boolean;
  /** What a person reads under the bars, with the check digit. */
  text: string;
  /** Of a linear code: its width in narrow bars, with both quiet zones. */
  modules: number;
  /** The largest that fits the room with its quiet zone, each module a whole number of dots. */
  draw(room: CodeRoom): Bitmap | null;
  tooFine(where: string, remedy: string): LabelError;
}

interface Rules {
  name: string;
  /** In modules, on each side. */
  quiet: number;
  /** With the check digit. */
  digits?: number;
  only?: { characters: RegExp; inWords: string };
}

const RULES: Record<Symbology, Rules> = {
  qr: { name: "QR", quiet: 4 },
  datamatrix: { name: "Data Matrix", quiet: 2 },
  code128: {
    name: "Code 128",
    quiet: 10,
    only: { characters: /[ -~]/, inWords: "letters without accents, digits and punctuation" },
  },
  code39: {
    name: "Code 39",
    quiet: 10,
    only: { characters: /[A-Z\d .$/+%-]/, inWords: "capital letters, digits, spaces and - . $ / + %" },
  },
  ean13: { name: "EAN-13", quiet: 11, digits: 13 },
  ean8: { name: "EAN-8", quiet: 7, digits: 8 },
  upca: { name: "UPC-A", quiet: 9, digits: 12 },
  upce: { name: "UPC-E", quiet: 9, digits: 8 },
};

const MAX_LINEAR_LENGTH = 80;
/** Lower bars are hard to aim at: 2 mm at 180 dpi. */
const MIN_BAR_DOTS = 14;

export async function encodeCode(symbology: Symbology, value: string, field?: string): Promise<Code> {
  const { name, quiet } = RULES[symbology];
  const problem = problemWith(symbology, value);
  if (problem) throw new LabelError("validation_error", field ? `${field}: ${problem}` : problem, field);
  const text = withCheckDigit(symbology, value);
  const tooFine = (where: string, remedy: string): LabelError =>
    new LabelError(
      "label_does_not_fit",
      `${/^E/.test(name) ? "An" : "A"} ${name} code of ${text.length} characters would be too fine to scan ${where}. ` +
        (RULES[symbology].digits ? `To print it, ${remedy}.` : `Shorten its content or ${remedy}.`),
      field,
    );
  const matrix = { linear: false, text, modules: 0, tooFine };
  if (symbology === "qr") return { ...matrix, draw: (room) => drawQr(value, room) };
  if (symbology === "datamatrix") {
    const modules = await dataMatrix(value);
    return { ...matrix, draw: (room) => drawMatrix(fitMatrix(modules, quiet, room)) };
  }
  const widths = await barWidths(symbology, text);
  const modules = widths.reduce((sum, width) => sum + width, 2 * quiet);
  return { linear: true, text, modules, tooFine, draw: (room) => drawBars(widths, quiet, modules, room) };
}

export function problemWith(symbology: Symbology, value: string): string | null {
  const { name, digits, only } = RULES[symbology];
  if (!value.trim()) return `The ${name} code has no content.`;
  if (only) {
    const stray = [...value].find((character) => !only.characters.test(character));
    if (stray) return `${name} cannot hold ${JSON.stringify(stray)}. It takes ${only.inWords}.`;
    if (value.length > MAX_LINEAR_LENGTH) return `${name} takes ${MAX_LINEAR_LENGTH} characters at most.`;
  }
  if (!digits) return null;
  if (!/^\d+$/.test(value) || ![digits - 1, digits].includes(value.length))
    return `${name} takes ${digits} digits, or ${digits - 1} without the check digit.`;
  if (symbology === "upce" && !/^[01]/.test(value)) return "UPC-E starts with 0 or 1.";
  const right = withCheckDigit(symbology, value);
  return right.startsWith(value)
    ? null
    : `The check digit of ${value} should be ${right.at(-1)}. Look for a mistyped digit.`;
}

/** GS1's check digit weighs digits 3, 1, 3… from the right. That of a UPC-E is that of the UPC-A it stands for. */
function withCheckDigit(symbology: Symbology, value: string): string {
  const { digits } = RULES[symbology];
  if (!digits) return value;
  const body = value.slice(0, digits - 1);
  const sum = [...(symbology === "upce" ? expandUpce(body) : body)]
    .reverse()
    .reduce((total, digit, index) => total + Number(digit) * (index % 2 ? 1 : 3), 0);
  return body + ((10 - (sum % 10)) % 10);
}

/** The last digit says where zeros were left out. */
function expandUpce(body: string): string {
  const last = Number(body[6]);
  if (last <= 2) return `${body.slice(0, 3)}${last}0000${body.slice(3, 6)}`;
  if (last <= 4) return `${body.slice(0, last + 1)}00000${body.slice(last + 1, 6)}`;
  return `${body.slice(0, 6)}0000${last}`;
}

/** Bar, space, bar and so on, in modules. */
async function barWidths(bcid: Symbology, text: string): Promise<number[]> {
  const [symbol] = (await import("bwip-js/node")).default.raw({ bcid, text });
  if (!symbol || !("sbs" in symbol)) throw new Error(`${bcid} has no bars`);
  // Code 39 ends with the gap that would come before another character.
  return symbol.sbs.length % 2 ? symbol.sbs : symbol.sbs.slice(0, -1);
}

/** Null where no Data Matrix holds that much. */
async function dataMatrix(value: string): Promise<Bitmap | null> {
  const { default: bwip } = await import("bwip-js/node");
  // A scanner assumes Latin-1 unless ECI 26 announces UTF-8.
  const input = /^\p{ASCII}*$/u.test(value)
    ? { text: value }
    : { text: `^ECI000026${value.replaceAll("^", "^^")}`, parsefnc: true };
  try {
    const [symbol] = bwip.raw({ bcid: "datamatrix", ...input });
    if (!symbol || !("pixs" in symbol)) return null;
    return { width: symbol.pixx, height: symbol.pixy, dots: Uint8Array.from(symbol.pixs) };
  } catch {
    return null;
  }
}

function drawBars(widths: number[], quiet: number, modules: number, room: CodeRoom): Bitmap | null {
  const module = Math.floor(room.width / modules);
  if (module < MIN_MODULE_DOTS || room.height < MIN_BAR_DOTS) return null;
  const bitmap = blankBitmap(modules * module, Math.floor(room.height));
  let left = quiet * module;
  widths.forEach((width, index) => {
    if (index % 2 === 0) bitmap.dots.fill(Ink.black, left, left + width * module);
    left += width * module;
  });
  for (let y = 1; y < bitmap.height; y++) bitmap.dots.copyWithin(y * bitmap.width, 0, bitmap.width);
  return bitmap;
}
