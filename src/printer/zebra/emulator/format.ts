import { inflateSync } from "node:zlib";
import type { Label } from "@/bitmap/bitmap";
import { isInked, pictureOf, type Rows } from "../../rows";
import { MAX_GRAPHIC_BYTES } from "../encode";
import { frameOf, type ZebraMedium } from "../models";

/** Wider than any head. */
const MAX_ROW_BYTES = 512;
const MAX_GRAPHICS = 64;

/** What the emulator understands of a format: its pictures. Text and barcode fields are not drawn. */
export interface Format {
  width?: number;
  copies: number;
  graphics: { left: number; top: number; rows: Rows }[];
}

function unpackHex(data: string, width: number, height: number): Rows {
  const lines: string[] = [];
  let [line, count] = ["", 0];
  for (const sign of data) {
    const code = sign.charCodeAt(0);
    if (sign >= "G" && sign <= "Y") count += code - "F".charCodeAt(0);
    else if (sign >= "g" && sign <= "z") count += 20 * (code - "f".charCodeAt(0));
    else if (sign === ":") line = lines.at(-1) ?? "";
    else if (sign === "," || sign === "!") line = line.padEnd(2 * width, sign === "," ? "0" : "F");
    else if (/[\da-f]/i.test(sign))
      [line, count] = [line + sign.repeat(Math.min(count || 1, 2 * width * height)), 0];
    else if (sign.trim()) throw new RangeError(`A picture is broken off by "${sign}"`);
    for (; line.length >= 2 * width && lines.length < height; line = line.slice(2 * width))
      lines.push(line.slice(0, 2 * width));
    if (lines.length === height) return lines.map((hex) => Buffer.from(hex, "hex"));
  }
  throw new RangeError("A picture has fewer bytes than it says");
}

function graphicOf(parameters: string): Rows {
  const [head = "", total = "", perRow = ""] = /^A,\d+,(\d+),(\d+),/.exec(parameters) ?? [];
  const [bytes, width] = [Number(total), Number(perRow)];
  if (!head || !width || width > MAX_ROW_BYTES || bytes < width)
    throw new RangeError("Only ^GFA pictures are read");
  if (bytes > MAX_GRAPHIC_BYTES) throw new RangeError(`^GF takes ${MAX_GRAPHIC_BYTES} bytes at most`);
  const data = parameters.slice(head.length);
  const z64 = /^:Z64:([^:]*)/.exec(data)?.[1];
  const hex = z64 && inflateSync(Buffer.from(z64, "base64"), { maxOutputLength: bytes }).toString("hex");
  return unpackHex(hex ?? data, width, Math.floor(bytes / width));
}

/** `text` stands between `^XA` and `^XZ`. Null if it has no field, and so prints nothing. Throws at a bad picture. */
export function parseFormat(text: string): Format | null {
  const format: Format = { copies: 1, graphics: [] };
  let origin = { left: 0, top: 0 };
  for (const command of text.split("^")) {
    const [name, parameters] = [command.slice(0, 2).toUpperCase(), command.slice(2)];
    const [first = 0, second = 0] = parameters
      .split(",", 2)
      .map((value) => Math.max(0, parseInt(value) || 0));
    if (name === "PW") format.width = first;
    if (name === "PQ") format.copies = Math.max(1, first);
    if (name === "FO") origin = { left: first, top: second };
    if (name === "GF" && format.graphics.push({ ...origin, rows: graphicOf(parameters) }) > MAX_GRAPHICS)
      throw new RangeError(`The emulator takes ${MAX_GRAPHICS} pictures on a label at most`);
  }
  return /\^F[SD]/i.test(text) ? format : null;
}

/** As on a desktop model, the format lies in the middle of the roll. */
export function pictureOn(medium: ZebraMedium, { width, graphics }: Format): Label {
  const frame = frameOf(medium);
  const edge = frame.left + (((width ?? frame.dots) - frame.dots) >> 1);
  return pictureOf(medium, medium.maxLines, (line, dot) =>
    graphics.some(({ left, top, rows }) => isInked(rows[frame.top + line - top], edge + dot - left)),
  );
}
