import { type Bitmap, blankBitmap, Ink } from "@/bitmap/bitmap";
import { LabelError } from "../label-error";
import type { Symbology } from "../template/elements";
import { loadEncoders } from "./encoders";
import { pdf417Drawer } from "./pdf417";
import { type CodeRoom, drawMatrix, drawQr, fitMatrix, MIN_MODULE_DOTS, qrEncoder } from "./qr";

/** A value in one symbology, ready to be drawn at any size. */
export interface Code {
  linear: boolean;
  /** Much wider than tall, so that text goes better under it than beside it. */
  wide: boolean;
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
  /** What bwip-js calls it, where that differs. */
  bcid?: string;
  matrix?: true;
  /** In modules, on each side. */
  quiet: number;
  /** With the check digit. */
  digits?: number;
  only?: { characters: RegExp; inWords: string };
}

const RULES: Record<Symbology, Rules> = {
  qr: { name: "QR", matrix: true, quiet: 4 },
  datamatrix: { name: "Data Matrix", matrix: true, quiet: 2 },
  code128: {
    name: "Code 128",
    quiet: 10,
    only: { characters: /\p{ASCII}/u, inWords: "ASCII, which has no accents" },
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
  gs1_128: { name: "GS1-128", bcid: "gs1-128", quiet: 10 },
  gs1_datamatrix: { name: "GS1 Data Matrix", bcid: "gs1datamatrix", matrix: true, quiet: 2 },
  itf: { name: "ITF", bcid: "interleaved2of5", quiet: 10, only: { characters: /\d/, inWords: "digits" } },
  itf14: { name: "ITF-14", quiet: 10, digits: 14 },
  aztec: { name: "Aztec", bcid: "azteccode", matrix: true, quiet: 1 },
  pdf417: { name: "PDF417", matrix: true, quiet: 2 },
};

const MAX_LINEAR_LENGTH = 80;
/** Lower bars are hard to aim at: 2 mm at 180 dpi. */
const MIN_BAR_DOTS = 14;
/** ITF's wide bars, in modules. The encoder's 2 is too near a narrow bar at these sizes. */
const ITF_WIDE = 3;
/** The bars above and below an ITF-14, in modules. They keep a slanted scan from reading a shorter number. */
const BEARER = 2;

export async function encodeCode(symbology: Symbology, value: string, field?: string): Promise<Code> {
  const { name, quiet, bcid = symbology, matrix } = RULES[symbology];
  const problem = await problemWith(symbology, value);
  if (problem) throw new LabelError("validation_error", field ? `${field}: ${problem}` : problem, field);
  const text = withCheckDigit(symbology, ungrouped(symbology, value));
  const tooFine = (where: string, remedy: string): LabelError =>
    new LabelError(
      "label_does_not_fit",
      `${/^[AEI]/.test(name) ? "An" : "A"} ${name} code of ${text.length} characters would be too fine to scan ${where}. ` +
        (RULES[symbology].digits ? `To print it, ${remedy}.` : `Shorten its content or ${remedy}.`),
      field,
    );
  const square = { linear: false, wide: false, text, modules: 0, tooFine };
  if (symbology === "qr") {
    const encode = await qrEncoder(value);
    return { ...square, draw: (room) => drawQr(encode, room) };
  }
  const encoders = await loadEncoders();
  if (symbology === "pdf417") return { ...square, wide: true, draw: pdf417Drawer(value, quiet, encoders) };
  if (matrix) {
    const modules = encoders.matrix(bcid, text);
    return { ...square, draw: (room) => drawMatrix(fitMatrix(modules, quiet, room)) };
  }
  const widths = encoders
    .bars(bcid, text)
    .map((width) => (symbology.startsWith("itf") && width > 1 ? ITF_WIDE : width));
  const modules = widths.reduce((sum, width) => sum + width, 2 * quiet);
  const bars = { widths, quiet, modules, bearer: symbology === "itf14" ? BEARER : 0 };
  const readable = text.replace(/\p{Cc}/gu, " ");
  return { linear: true, wide: true, text: readable, modules, tooFine, draw: (room) => drawBars(bars, room) };
}

/** People write long numbers in groups. */
function ungrouped(symbology: Symbology, value: string): string {
  if (symbology.startsWith("gs1")) return value.trim().replace(/\s*(\(\d+\))\s*/g, "$1");
  return RULES[symbology].digits || symbology === "itf" ? value.replace(/[\s\p{Pd}]/gu, "") : value;
}

export async function problemWith(symbology: Symbology, typed: string): Promise<string | null> {
  const { name, digits, only, bcid = symbology } = RULES[symbology];
  const value = ungrouped(symbology, typed);
  if (!value.trim()) return `The ${name} code has no content.`;
  if (symbology.startsWith("gs1")) {
    if (!/^\(\d{2,4}\)[!-~]+$/.test(value))
      return `${name} takes identifiers in brackets, each with its value and no spaces: (01)09501101530003(10)A1.`;
    const problem = (await loadEncoders()).gs1Problem(bcid, value);
    return problem && `${name} cannot hold this. ${problem}.`;
  }
  if (only) {
    const stray = [...value].find((character) => !only.characters.test(character));
    if (stray) return `${name} cannot hold ${JSON.stringify(stray)}. It takes ${only.inWords}.`;
    if (value.length > MAX_LINEAR_LENGTH) return `${name} takes ${MAX_LINEAR_LENGTH} characters at most.`;
  }
  if (symbology === "itf" && value.length % 2) return "ITF takes an even number of digits. Put a 0 in front.";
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

interface Bars {
  widths: number[];
  quiet: number;
  modules: number;
  bearer: number;
}

function drawBars({ widths, quiet, modules, bearer }: Bars, room: CodeRoom): Bitmap | null {
  const module = Math.floor(room.width / modules);
  if (module < (room.finest ?? MIN_MODULE_DOTS) || room.height < MIN_BAR_DOTS + 2 * bearer * module)
    return null;
  const bitmap = blankBitmap(modules * module, Math.floor(room.height));
  let left = quiet * module;
  widths.forEach((width, index) => {
    if (index % 2 === 0) bitmap.dots.fill(Ink.black, left, left + width * module);
    left += width * module;
  });
  for (let y = 1; y < bitmap.height; y++) bitmap.dots.copyWithin(y * bitmap.width, 0, bitmap.width);
  const edge = bearer * module * bitmap.width;
  bitmap.dots.fill(Ink.black, 0, edge).fill(Ink.black, bitmap.dots.length - edge);
  return bitmap;
}
