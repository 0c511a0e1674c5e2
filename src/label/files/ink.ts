import { type Bitmap, blankBitmap, Ink } from "@/bitmap/bitmap";

/** Three bytes a pixel: red, green, blue. */
export interface Pixels {
  width: number;
  height: number;
  rgb: Uint8Array;
}

export interface InkOptions {
  /** Pixels darker than this share of white are inked. */
  threshold: number;
  dither: boolean;
  twoColour: boolean;
}

/** The picture as it is, or null unless it holds nothing but colours that the printer has. */
export function exactInk({ width, height, rgb }: Pixels, twoColour: boolean): Bitmap | null {
  const bitmap = blankBitmap(width, height);
  const { dots } = bitmap;
  const words = new DataView(rgb.buffer, rgb.byteOffset, rgb.byteLength);
  const lastFour = dots.length - 4;
  for (let i = 0; i < dots.length; i++) {
    // Most of a label is white, and four white pixels are three words of ones.
    while (
      i < lastFour &&
      (words.getInt32(i * 3) & words.getInt32(i * 3 + 4) & words.getInt32(i * 3 + 8)) === -1
    )
      i += 4;
    const colour = ((rgb[i * 3] ?? 0) << 16) | ((rgb[i * 3 + 1] ?? 0) << 8) | (rgb[i * 3 + 2] ?? 0);
    if (colour === 0x000000) dots[i] = Ink.black;
    else if (colour === 0xff0000 && twoColour) dots[i] = Ink.red;
    else if (colour !== 0xffffff) return null;
  }
  return bitmap;
}

/** Dithering is Floyd and Steinberg's. On a black/red roll, clearly red pixels print red. */
export function toInk({ width, height, rgb }: Pixels, { threshold, dither, twoColour }: InkOptions): Bitmap {
  const bitmap = blankBitmap(width, height);
  let carried = new Float32Array(width + 2);
  for (let y = 0; y < height; y++) {
    const next = new Float32Array(width + 2);
    let right = 0;
    for (let x = 0; x < width; x++) {
      const i = y * width + x;
      const [r, g, b] = [rgb[i * 3] ?? 0, rgb[i * 3 + 1] ?? 0, rgb[i * 3 + 2] ?? 0];
      const light = 0.299 * r + 0.587 * g + 0.114 * b + right + (carried[x + 1] ?? 0);
      const inked = light < threshold * 255;
      if (inked) bitmap.dots[i] = twoColour && r > 128 && r > 1.6 * Math.max(g, b) ? Ink.red : Ink.black;
      if (!dither) continue;
      const share = (inked ? light : light - 255) / 16;
      right = 7 * share;
      next[x] = (next[x] ?? 0) + 3 * share;
      next[x + 1] = (next[x + 1] ?? 0) + 5 * share;
      next[x + 2] = share;
    }
    carried = next;
  }
  return bitmap;
}
