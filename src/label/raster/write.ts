import { type Bitmap, Ink } from "@/bitmap/bitmap";
import { PWG } from "./read";

const MAX_RUN = 128;
const MAX_REPEATS = 256;
const RGB: Record<number, number[]> = {
  [Ink.none]: [255, 255, 255],
  [Ink.black]: [0, 0, 0],
  [Ink.red]: [255, 0, 0],
};

function eightToAByte(dots: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(dots.length / 8));
  for (let x = 0; x < dots.length; x++) if (dots[x]) bytes[x >> 3] = (bytes[x >> 3] ?? 0) | (0x80 >> (x & 7));
  return bytes;
}

/** One page of PWG raster, at one bit a dot unless it has red. A file is `PWG.start` and its pages. */
export function pwgPageOf({ width, height, dots }: Bitmap, dpi: number, feedDpi = dpi): Buffer {
  const isRed = dots.includes(Ink.red);
  const bits = isRed ? 24 : 1;
  const header = Buffer.alloc(PWG.headerBytes);
  header.write("PwgRaster");
  const space = isRed ? PWG.space.srgb : PWG.space.black;
  const lineBytes = Math.ceil((width * bits) / 8);
  const fields: Record<string, number> = {
    dpi,
    feedDpi,
    width,
    height,
    bits,
    lineBytes,
    space,
    colourBits: isRed ? 8 : 1,
  };
  for (const [name, at] of Object.entries(PWG.at)) header.writeUInt32BE(fields[name] ?? 0, at);

  const row = (y: number): Uint8Array => dots.subarray(y * width, (y + 1) * width);
  const parts = [header];
  for (let y = 0, same = 1; y < height; y += same, same = 1) {
    while (same < MAX_REPEATS && Buffer.compare(row(y), row(y + same)) === 0) same++;
    const [pixels, packed] = [isRed ? row(y) : eightToAByte(row(y)), [same - 1]];
    for (let x = 0, run = 1; x < pixels.length; x += run, run = 1) {
      const pixel = pixels[x] ?? 0;
      while (run < MAX_RUN && pixels[x + run] === pixel) run++;
      packed.push(run - 1, ...((isRed && RGB[pixel]) || [pixel]));
    }
    parts.push(Buffer.from(packed));
  }
  return Buffer.concat(parts);
}
