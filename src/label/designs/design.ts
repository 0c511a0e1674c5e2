import type { Direction } from "@/bitmap/bitmap";
import type { Warning } from "../files/warnings";
import { LabelError } from "../label-error";
import type { ElementOf, Symbology } from "../template/elements";
import { type Box, boxAt, resized } from "./box";

/** What a design file says, in the same terms for every program. Nothing in it need be printable yet. */
export interface Design {
  paper: Paper;
  /** From back to front. */
  objects: DesignObject[];
}

export interface Paper {
  /** Across the roll. */
  widthMm: number;
  /** Of the roll, where the design is a poster of several strips. */
  stripMm?: number;
  /** Null where the content decides. */
  lengthMm: number | null;
  direction: Direction;
  /** Left out where the file does not say. */
  continuous?: boolean;
  printable?: Box;
  /** It may hold the roll's part number. */
  name?: string;
  /** The ids of the models that it was made for. */
  models: RegExp;
}

export type Colour = ElementOf<"text">["colour"];

/** Fixed text, a column of a table with the value last shown, or a placeholder that the hub fills in. */
export type Piece = string | { column: string; value: string } | { placeholder: string };

export interface Content {
  pieces: Piece[];
  /** The file marks it as one to fill in. */
  variable?: boolean;
  /** The name of an object whose content it shows. */
  linkedTo?: string;
}

export interface Style {
  font: string;
  size_pt: number;
  bold: boolean;
  italic: boolean;
  /** Underlined or struck out. */
  lined: boolean;
  colour: Colour;
}

export interface TextObject extends Content, Pick<ElementOf<"text">, "align" | "vertical_align" | "wrap"> {
  type: "text";
  /** Each with the number of characters that it covers. */
  runs: [Style, number][];
  /** `fill` makes the letters as large as the box allows. */
  fit: "shrink" | "grow" | "fill";
  rotation: number;
}

export interface CodeObject extends Content {
  type: "code";
  /** Undefined for a kind that the hub lacks. */
  symbology: Symbology | undefined;
  /** As the file calls it. */
  kind: string;
  show_text: boolean;
  /** The blank modules that its box has on each side. Left out: all that it needs. */
  quiet?: number;
  align?: ElementOf<"text">["align"];
  rotation: number;
}

export interface PictureObject extends Pick<ElementOf<"image">, "threshold" | "dither" | "colour"> {
  type: "picture";
  file: Uint8Array;
  /** It fills its box, whatever its proportions. */
  stretch: boolean;
  /** The part that shows, in shares of its width and height. */
  crop?: { left: number; top: number; width: number; height: number };
  invert?: boolean;
  align?: ElementOf<"text">["align"];
  rotation: number;
}

/** A shape that no element has. Points are in shares of its box. */
export interface Outline {
  type: "outline";
  path: "ellipse" | { points: [number, number][]; closed: boolean };
  filled: boolean;
  thickness_mm: number;
  colour: Colour;
}

type Shape = Omit<ElementOf<"line">, keyof Box> | Omit<ElementOf<"box">, keyof Box>;

export type Placed<Kind> = Kind & { name: string; box: Box };
export type DesignObject = Placed<TextObject | CodeObject | PictureObject | Outline | Shape>;

/** With a table's rules and cells. It bounds the work that one file can ask for. */
const MAX_OBJECTS = 1000;

export function checkCount(count: number): void {
  if (count > MAX_OBJECTS)
    throw new LabelError("limit_exceeded", "The design has over 1,000 objects, which is the limit.", "file");
}

export function shownBy(pieces: Piece[]): string {
  return pieces
    .map((one) => (typeof one === "string" ? one : "value" in one ? one.value : one.placeholder))
    .join("");
}

/** From 0 to 359. */
export function turnOf(degrees: number): number {
  return ((Math.round(degrees) % 360) + 360) % 360;
}

/** Of channels from 0 to 1. A pale colour prints as nothing. */
export function colourOf(red: number, green: number, blue: number): Colour {
  if (red > 0.6 && green < 0.4 && blue < 0.4) return "red";
  return 0.3 * red + 0.59 * green + 0.11 * blue > 0.8 ? "white" : "black";
}

export function frame(box: Box, thickness_mm: number, colour: Colour = "black", radius_mm = 0): DesignObject {
  return { type: "box", name: "", box, filled: false, thickness_mm, radius_mm, colour };
}

export function ground(box: Box, colour: Colour): DesignObject {
  return { type: "box", name: "", box, filled: true, thickness_mm: 0.1, radius_mm: 0, colour };
}

/** A level or upright line, halfway between its ends where they differ. */
export function rule(
  [x1, y1]: [number, number],
  [x2, y2]: [number, number],
  { thickness_mm, dashed = false, colour }: { thickness_mm: number; dashed?: boolean; colour: Colour },
): DesignObject {
  const span = boxAt(Math.min(x1, x2), Math.min(y1, y2), Math.abs(x2 - x1), Math.abs(y2 - y1));
  const box =
    span.width_mm >= span.height_mm
      ? resized(span, span.width_mm, thickness_mm)
      : resized(span, thickness_mm, span.height_mm);
  return { type: "line", name: "", box, dashed, colour };
}

/** Text from the file, short enough for a message. */
export function quoted(text: string): string {
  const line = text
    .slice(0, 200)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
  return `"${line.length > 30 ? `${line.slice(0, 29).toWellFormed()}…` : line.toWellFormed()}"`;
}

/** How a warning speaks of an object. */
export function titleOf(object: DesignObject): string {
  const noun = { text: "text", code: "code", picture: "picture", outline: "shape", line: "line", box: "box" };
  const words = ("pieces" in object && shownBy(object.pieces).trim()) || object.name;
  return words ? `The ${noun[object.type]} ${quoted(words)}` : `A ${noun[object.type]}`;
}

/** The gravest first. */
const CHANGES = ["dropped", "code", "roll", "value", "moved", "style", "font"] as const;

/** What was changed or left out, each thing once. */
export class Warnings {
  readonly #all = new Map<string, Warning>();

  add(code: (typeof CHANGES)[number], message: string): void {
    this.#all.set(message, { code, message });
  }

  get list(): Warning[] {
    return CHANGES.flatMap((change) => [...this.#all.values()].filter(({ code }) => code === change));
  }
}
