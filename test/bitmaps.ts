import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import sharp from "sharp";
import { prepareZXingModule, readBarcodes } from "zxing-wasm/reader";
import { blankBitmap, Ink } from "@/bitmap/bitmap";

/** Reads a PNG that holds only white, black and red. */
export async function bitmapOf(png) {
  const { data, info } = await sharp(png)
    .toColourspace("srgb")
    .removeAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  const bitmap = blankBitmap(info.width, info.height);
  const { none, red, black } = Ink;
  for (let i = 0; i < bitmap.dots.length; i++)
    bitmap.dots[i] = data[i * 3 + 1] ? none : data[i * 3] ? red : black;
  return bitmap;
}

export function sameBitmap(a, b) {
  return a.width === b.width && a.height === b.height && Buffer.compare(a.dots, b.dots) === 0;
}

/** The box around all ink, or null on a blank bitmap. */
export function inkBounds({ width, dots }) {
  let box = null;
  for (let y = 0; y * width < dots.length; y++) {
    let [left, right] = [0, width - 1];
    while (left < width && !dots[y * width + left]) left++;
    if (left === width) continue;
    while (!dots[y * width + right]) right--;
    box ??= { left, right, top: y, bottom: y };
    box = { ...box, left: Math.min(box.left, left), right: Math.max(box.right, right), bottom: y };
  }
  return box;
}

/** The bitmap for the image library, in grey. */
export function greyOf({ width, height, dots }) {
  const light = Buffer.alloc(dots.length, 255);
  for (let i = 0; i < dots.length; i++) if (dots[i]) light[i] = 0;
  return sharp(light, { raw: { width, height, channels: 1 } });
}

const wasm = createRequire(import.meta.url).resolve("zxing-wasm/reader/zxing_reader.wasm");
prepareZXingModule({ overrides: { wasmBinary: readFileSync(wasm) } });

async function read(bitmap, formats, zoom) {
  const { data, info } = await greyOf(bitmap)
    .resize(bitmap.width * zoom, bitmap.height * zoom, { kernel: "nearest" })
    .extend({ top: 16, bottom: 16, left: 16, right: 16, background: "white" })
    .extractChannel(0)
    .raw()
    .toBuffer({ resolveWithObject: true });
  const pgm = Buffer.concat([Buffer.from(`P5 ${info.width} ${info.height} 255\n`), data]);
  return (await readBarcodes(pgm, { tryHarder: true, tryInvert: false, formats })).map(({ text }) => text);
}

const scanned = new Map();

/** What ZXing, which shares no code with the hub, reads from a label on white paper. The same dots are read once. */
export async function scan(bitmap, only) {
  const formats = Array.isArray(only) ? only : [];
  const key = `${formats} ${bitmap.width} ${createHash("sha1").update(bitmap.dots).digest("hex")}`;
  if (!scanned.has(key)) {
    // Only the finest codes need a closer look, which takes four times as long.
    const found = await read(bitmap, formats, 1);
    scanned.set(key, found.length > 0 ? found : await read(bitmap, formats, 2));
  }
  return [...scanned.get(key)];
}
