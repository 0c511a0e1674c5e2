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

export const lightOf = (r: number, g: number, b: number): number => 0.299 * r + 0.587 * g + 0.114 * b;

/** The same in thousandths, of the pixel that starts at a byte. */
function lightAt(rgb: Uint8Array, at: number): number {
  return 299 * (rgb[at] ?? 0) + 587 * (rgb[at + 1] ?? 0) + 114 * (rgb[at + 2] ?? 0);
}

export function greysOf({ width, height, rgb }: Pixels): Uint8Array {
  const greys = new Uint8Array(width * height);
  for (let i = 0, at = 0, count = greys.length; i < count; i++, at += 3)
    greys[i] = ((lightAt(rgb, at) + 500) / 1000) | 0;
  return greys;
}

const WHITE = 255_000;

/**
 * Floyd and Steinberg's: what a dot has too much or too little of is passed on, in sixteenths: 7 to the right, and 3,
 * 5 and 1 to the line below. It is all whole numbers and has no branch, since each dot waits for the one before.
 */
function dithered({ width, height, rgb }: Pixels, limit: number): Bitmap {
  const bitmap = blankBitmap(width, height);
  const { dots } = bitmap;
  const { black } = Ink;
  const carried = new Int32Array(width + 1);
  for (let y = 0, i = 0, at = 0; y < height; y++) {
    let error = 0;
    let before = 0;
    for (let x = 0; x < width; x++, i++, at += 3) {
      const light = (lightAt(rgb, at) + (((carried[x + 1] ?? 0) + 7 * error + 8) >> 4)) | 0;
      const isInk = (light - limit) >> 31;
      dots[i] = isInk & black;
      const now = (light - (WHITE & ~isInk)) | 0;
      carried[x] = before + 3 * now;
      before = (error + 5 * now) | 0;
      error = now;
    }
    carried[width] = before;
  }
  return bitmap;
}

/** The same for two inks. A colour is taken as a mix of paper, red and black, and each is dithered by its share. */
function ditheredWithRed({ width, height, rgb }: Pixels, threshold: number): Bitmap {
  const bitmap = blankBitmap(width, height);
  const [blacks, reds] = [new Carried(width), new Carried(width)];
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i++) {
      const [r, g, b] = [rgb[i * 3] ?? 0, rgb[i * 3 + 1] ?? 0, rgb[i * 3 + 2] ?? 0];
      const redness = Math.max(0, r - Math.max(g, b));
      const [black, red] = [255 - lightOf(r, g + redness, b + redness) + blacks.at(x), redness + reds.at(x)];
      const ink = 255 - black - red >= threshold * 255 ? Ink.none : red > black ? Ink.red : Ink.black;
      bitmap.dots[i] = ink;
      blacks.pass(x, ink === Ink.black ? black - 255 : black);
      reds.pass(x, ink === Ink.red ? red - 255 : red);
    }
    blacks.nextLine();
    reds.nextLine();
  }
  return bitmap;
}

class Carried {
  #here: Float32Array;
  #below: Float32Array;

  constructor(width: number) {
    [this.#here, this.#below] = [new Float32Array(width + 2), new Float32Array(width + 2)];
  }

  at(x: number): number {
    return this.#here[x + 1] ?? 0;
  }

  pass(x: number, error: number): void {
    const [here, below, share] = [this.#here, this.#below, error / 16];
    here[x + 2] = (here[x + 2] ?? 0) + 7 * share;
    below[x] = (below[x] ?? 0) + 3 * share;
    below[x + 1] = (below[x + 1] ?? 0) + 5 * share;
    below[x + 2] = share;
  }

  nextLine(): void {
    [this.#here, this.#below] = [this.#below, this.#here.fill(0)];
  }
}

function thresholded({ width, height, rgb }: Pixels, limit: number): Bitmap {
  const bitmap = blankBitmap(width, height);
  const { dots } = bitmap;
  const from = new DataView(rgb.buffer, rgb.byteOffset, rgb.byteLength);
  const to = new DataView(dots.buffer, dots.byteOffset, dots.byteLength);
  const ink = (r: number, g: number, b: number): number =>
    ((299 * (r & 255) + 587 * (g & 255) + 114 * (b & 255) - limit) >> 31) & Ink.black;
  // Four pixels are three words, and their dots are one.
  const whole = dots.length & ~3;
  for (let i = 0, at = 0; i < whole; i += 4, at += 12) {
    const a = from.getInt32(at, true);
    const b = from.getInt32(at + 4, true);
    const c = from.getInt32(at + 8, true);
    if ((a & b & c) === -1) continue;
    const first = ink(a, a >> 8, a >> 16) | (ink(a >> 24, b, b >> 8) << 8);
    const last = ink(b >> 16, b >> 24, c) | (ink(c >> 8, c >> 16, c >> 24) << 8);
    to.setInt32(i, first | (last << 16), true);
  }
  for (let i = whole; i < dots.length; i++) dots[i] = lightAt(rgb, 3 * i) < limit ? Ink.black : Ink.none;
  return bitmap;
}

/** On a black/red roll, clearly red pixels print red. */
export function toInk(pixels: Pixels, { threshold, dither, twoColour }: InkOptions): Bitmap {
  const limit = Math.round(threshold * WHITE) | 0;
  if (dither) return twoColour ? ditheredWithRed(pixels, threshold) : dithered(pixels, limit);
  const bitmap = thresholded(pixels, limit);
  const [{ rgb }, { dots }] = [pixels, bitmap];
  for (let i = 0; twoColour && i < dots.length; i++) {
    const red = rgb[i * 3] ?? 0;
    if (dots[i] && red > 128 && red > 1.6 * Math.max(rgb[i * 3 + 1] ?? 0, rgb[i * 3 + 2] ?? 0))
      dots[i] = Ink.red;
  }
  return bitmap;
}
