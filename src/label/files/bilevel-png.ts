import { crc32, inflateSync } from "node:zlib";
import { type Bitmap, blankBitmap, Ink } from "@/bitmap/bitmap";
import type { Size } from "../surface";

const SIGNATURE = "\x89PNG\r\n\x1a\n";
/** One bit a pixel, grey, deflated, filtered by line, not interlaced. */
const BILEVEL = Uint8Array.of(1, 0, 0, 0, 0);
const HEADER_BYTES = 13;
/** Chunks that change no pixel. Transparency, a colour profile or an orientation would. */
const HARMLESS = new Set(["pHYs", "tEXt", "tIME"]);
const Filter = { none: 0, left: 1, up: 2, average: 3, paeth: 4 } as const;
/** It is read on the main thread, so it must take no more than a few milliseconds. */
const MOST = { fileBytes: 256 * 1024, pixels: 8_000_000 };

/** The four dots that four bits stand for, as one word. A set bit is white. */
const FOUR_DOTS = new Uint32Array(
  Uint8Array.from({ length: 64 }, (_, at) => ((at >> 2) & (8 >> (at & 3)) ? Ink.none : Ink.black)).buffer,
);

/**
 * Programs that draw their own labels send plain 1-bit PNGs, which the image library takes several times as long
 * to widen to colour. Null for any other file, a damaged one too, and where `wanted` declines the size.
 */
export function readBilevelPng(given: Uint8Array, wanted: (size: Size) => boolean): Bitmap | null {
  const file = Buffer.from(given.buffer, given.byteOffset, given.length);
  if (file.length > MOST.fileBytes || file.toString("latin1", 0, 8) !== SIGNATURE) return null;
  const [header, ...rest] = chunksOf(file);
  if (header?.type !== "IHDR" || header.data.length !== HEADER_BYTES) return null;
  if (!header.data.subarray(8).equals(BILEVEL) || rest.pop()?.type !== "IEND") return null;
  if (!rest.every(({ type }) => type === "IDAT" || HARMLESS.has(type))) return null;
  const [width, height] = [header.data.readUInt32BE(0), header.data.readUInt32BE(4)];
  if (width * height === 0 || width * height > MOST.pixels || !wanted({ width, height })) return null;

  const stride = 1 + Math.ceil(width / 8);
  const packed = Buffer.concat(rest.filter(({ type }) => type === "IDAT").map(({ data }) => data));
  const lines = inflated(packed, stride * height);
  return lines && unfilter(lines, stride) ? toDots(lines, stride, { width, height }) : null;
}

/** As far as they are whole. */
function* chunksOf(file: Buffer): Generator<{ type: string; data: Buffer }> {
  for (let at = SIGNATURE.length; at + 12 <= file.length;) {
    const end = at + 8 + file.readUInt32BE(at);
    if (end + 4 > file.length || crc32(file.subarray(at + 4, end)) !== file.readUInt32BE(end)) return;
    yield { type: file.toString("latin1", at + 4, at + 8), data: file.subarray(at + 8, end) };
    at = end + 4;
  }
}

function inflated(packed: Buffer, length: number): Buffer | null {
  try {
    const lines = inflateSync(packed, { maxOutputLength: length, chunkSize: Math.max(64, length + 1) });
    return lines.length === length ? lines : null;
  } catch {
    return null;
  }
}

/** Each line starts with its filter, which says what its bytes are the difference to. */
function unfilter(lines: Uint8Array, stride: number): boolean {
  for (let start = 0; start < lines.length; start += stride) {
    const filter = lines[start] ?? Filter.none;
    if (filter > Filter.paeth) return false;
    if (filter === Filter.none) continue;
    for (let at = start + 1, left = 0, corner = 0; at < start + stride; at++) {
      const up = start === 0 ? 0 : (lines[at - stride] ?? 0);
      left = lines[at] = ((lines[at] ?? 0) + predicted(filter, left, up, corner)) & 0xff;
      corner = up;
    }
  }
  return true;
}

function predicted(filter: number, left: number, up: number, corner: number): number {
  if (filter === Filter.left) return left;
  if (filter === Filter.up) return up;
  if (filter === Filter.average) return (left + up) >> 1;
  const toLeft = Math.abs(up - corner);
  const toUp = Math.abs(left - corner);
  const toCorner = Math.abs(left + up - 2 * corner);
  return toLeft <= toUp && toLeft <= toCorner ? left : toUp <= toCorner ? up : corner;
}

function toDots(lines: Uint8Array, stride: number, { width, height }: Size): Bitmap {
  const bitmap = blankBitmap(width, height);
  const words = new Uint32Array(2 * stride);
  const row = new Uint8Array(words.buffer, 0, width);
  for (let y = 0; y < height; y++) {
    for (let at = y * stride + 1, word = 0; at < (y + 1) * stride; at++) {
      const byte = lines[at] ?? 0;
      words[word++] = FOUR_DOTS[byte >> 4] ?? 0;
      words[word++] = FOUR_DOTS[byte & 15] ?? 0;
    }
    bitmap.dots.set(row, y * width);
  }
  return bitmap;
}
