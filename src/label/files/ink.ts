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

const lightOf = (r: number, g: number, b: number): number => 0.299 * r + 0.587 * g + 0.114 * b;

/** Floyd and Steinberg's: what a dot has too much or too little of is passed on to those right of and below it. */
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

/** A colour is taken as a mix of paper, red and black, and each ink is dithered by its own share. */
function dithered({ width, height, rgb }: Pixels, { threshold, twoColour }: InkOptions): Bitmap {
  const bitmap = blankBitmap(width, height);
  const [blacks, reds] = [new Carried(width), new Carried(width)];
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i++) {
      const [r, g, b] = [rgb[i * 3] ?? 0, rgb[i * 3 + 1] ?? 0, rgb[i * 3 + 2] ?? 0];
      const redness = twoColour ? Math.max(0, r - Math.max(g, b)) : 0;
      const [black, red] = [255 - lightOf(r, g + redness, b + redness) + blacks.at(x), redness + reds.at(x)];
      const ink =
        255 - black - red >= threshold * 255 ? Ink.none : twoColour && red > black ? Ink.red : Ink.black;
      bitmap.dots[i] = ink;
      blacks.pass(x, ink === Ink.black ? black - 255 : black);
      reds.pass(x, ink === Ink.red ? red - 255 : red);
    }
    blacks.nextLine();
    reds.nextLine();
  }
  return bitmap;
}

/** On a black/red roll, clearly red pixels print red. */
export function toInk(pixels: Pixels, options: InkOptions): Bitmap {
  if (options.dither) return dithered(pixels, options);
  const [{ rgb }, { threshold, twoColour }] = [pixels, options];
  const bitmap = blankBitmap(pixels.width, pixels.height);
  for (let i = 0; i < bitmap.dots.length; i++) {
    const [r, g, b] = [rgb[i * 3] ?? 0, rgb[i * 3 + 1] ?? 0, rgb[i * 3 + 2] ?? 0];
    if (lightOf(r, g, b) < threshold * 255)
      bitmap.dots[i] = twoColour && r > 128 && r > 1.6 * Math.max(g, b) ? Ink.red : Ink.black;
  }
  return bitmap;
}
