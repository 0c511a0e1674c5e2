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
  dots.forEach((ink, i) => {
    if (!ink) return;
    const [x, y] = [i % width, Math.floor(i / width)];
    box ??= { left: x, right: x, top: y, bottom: y };
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
    box.bottom = y;
  });
  return box;
}

const wasm = createRequire(import.meta.url).resolve("zxing-wasm/reader/zxing_reader.wasm");
prepareZXingModule({ overrides: { wasmBinary: readFileSync(wasm) } });

/** What ZXing, which shares no code with the hub, reads from a label lying on white paper. */
export async function scan({ width, height, dots }, only) {
  const { data, info } = await sharp(
    dots.map((ink) => (ink ? 0 : 255)),
    { raw: { width, height, channels: 1 } },
  )
    .resize(width * 2, height * 2, { kernel: "nearest" })
    .extend({ top: 16, bottom: 16, left: 16, right: 16, background: "white" })
    .extractChannel(0)
    .raw()
    .toBuffer({ resolveWithObject: true });
  const pgm = Buffer.concat([Buffer.from(`P5 ${info.width} ${info.height} 255\n`), data]);
  return (
    await readBarcodes(pgm, { tryHarder: true, tryInvert: false, formats: Array.isArray(only) ? only : [] })
  ).map(({ text }) => text);
}
