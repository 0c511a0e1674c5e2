import { setImmediate as yieldToOthers } from "node:timers/promises";
import { greysOf, type Pixels } from "./ink";

// Most pictures are ink on white. This file finds the two common kinds that are not, and makes them so.

/** The background is judged in squares, so many to the short side. Strokes of writing are thinner than one. */
const SQUARES = 8;
const PIXELS_A_TURN = 250_000;
/** A picture of so many pixels is first judged by one in each square of this side. `least` show writing. */
const SAMPLE = { from: 200_000, side: 4, least: 10_000 };
const LEVEL = { dark: 80, light: 140, white: 240 };

type Ground = (x: number, y: number) => number;

export interface ToneOptions {
  invert?: boolean;
  whiten?: boolean;
  dither: boolean;
  /** In percent. */
  threshold: number;
  twoColour: boolean;
}

/** A long label has millions of pixels, and the hub has to answer others meanwhile. */
async function mapped(values: Uint8Array, to: (value: number, at: number) => number): Promise<Uint8Array> {
  const result = new Uint8Array(values.length);
  for (let at = 0; at < values.length; await yieldToOthers())
    for (const end = Math.min(values.length, at + PIXELS_A_TURN); at < end; at++)
      result[at] = to(values[at] ?? 0, at);
  return result;
}

export const negative = (values: Uint8Array): Promise<Uint8Array> => mapped(values, (value) => 255 - value);

class Levels {
  readonly #counts = new Uint32Array(256);
  readonly #total: number;

  constructor(greys: Uint8Array) {
    const counts = this.#counts;
    for (let i = 0; i < greys.length; i++) counts[greys[i] ?? 0] = (counts[greys[i] ?? 0] ?? 0) + 1;
    this.#total = greys.length;
  }

  share(from: number, to: number): number {
    return this.#counts.subarray(from, to + 1).reduce((sum, count) => sum + count, 0) / this.#total;
  }

  /** The level that this share of the pixels does not exceed. */
  at(share: number): number {
    let sum = 0;
    return this.#counts.findIndex((count) => (sum += count) >= share * this.#total);
  }

  get commonest(): number {
    return Math.max(...this.#counts) / this.#total;
  }
}

/** Light writing on a dark ground. The ground is flat, as that of a photograph is not. */
function isDarkMode(levels: Levels): boolean {
  return (
    levels.share(0, LEVEL.dark) > 0.8 && levels.commonest > 0.35 && levels.share(LEVEL.light, 255) > 0.002
  );
}

/** How light the paper is at each pixel: that of each square, blended between the squares' centres. */
function paperOf(greys: Uint8Array, { width, height }: Pixels, darkest: number): Ground {
  const side = Math.ceil(Math.min(width, height) / SQUARES);
  const [columns, rows] = [Math.ceil(width / side), Math.ceil(height / side)];
  const squares = Array.from({ length: columns * rows }, (_, at) => {
    const [left, top] = [(at % columns) * side, Math.floor(at / columns) * side];
    const lines = Array.from({ length: Math.min(side, height - top) }, (_, y) =>
      greys.subarray((top + y) * width + left, (top + y) * width + Math.min(width, left + side)),
    );
    return Math.max(darkest, new Levels(Buffer.concat(lines)).at(0.85));
  });
  const within = (value: number, count: number): number => Math.max(0, Math.min(count - 1, value));
  const square = (column: number, row: number): number =>
    squares[within(row, rows) * columns + within(column, columns)] ?? 255;
  const blend = (from: number, to: number, by: number): number => from + (to - from) * by;
  const on = (row: number, across: number): number => {
    const column = Math.floor(across);
    return blend(square(column, row), square(column + 1, row), across - column);
  };
  return (x, y) => {
    const down = y / side - 0.5;
    const row = Math.floor(down);
    return blend(on(row, x / side - 0.5), on(row + 1, x / side - 0.5), down - row);
  };
}

/** The same for a screenshot, whose buttons and bubbles have sharp edges: the picture with its thin strokes filled in. */
async function panelsOf(greys: Uint8Array, { width, height }: Pixels, darkest: number): Promise<Ground> {
  let values = greys;
  for (const pick of [Math.max, Math.min]) {
    for (let reach = 1; reach * 100 < Math.min(width, height); reach *= 2) {
      const from = values;
      const wide = await mapped(from, (value, i) => {
        const x = i % width;
        return pick(
          value,
          from[i - Math.min(x, reach)] ?? value,
          from[i + Math.min(width - 1 - x, reach)] ?? value,
        );
      });
      values = await mapped(wide, (value, i) =>
        pick(value, wide[i - reach * width] ?? value, wide[i + reach * width] ?? value),
      );
    }
  }
  // Large grey letters are no panels.
  return (x, y) => Math.max(2 * darkest, values[y * width + x] ?? 255);
}

function isWriting(greys: Uint8Array, groundAt: (i: number) => number): boolean {
  // Primes, so that the pixels that are looked at do not line up.
  const step = [17, 7, 3].find((prime) => greys.length / prime > SAMPLE.least) ?? 1;
  const even = new Uint8Array(Math.ceil(greys.length / step));
  let lighter = 0;
  for (let at = 0; at < even.length; at++) {
    const grey = greys[at * step] ?? 0;
    const ground = groundAt(at * step);
    if (grey > 1.3 * ground + 20) lighter++;
    even[at] = Math.min(255, (255 * grey) / ground);
  }
  const levels = new Levels(even);
  return levels.share(0, 170) > 0.001 + (4 * lighter) / even.length && levels.share(220, 255) > 0.6;
}

/** Null where it is not `wanted`, and the picture does not turn out to be some writing on an even ground. */
async function whitened(
  pixels: Pixels,
  greys: Uint8Array,
  wanted: boolean,
  groundOf: typeof paperOf | typeof panelsOf,
): Promise<Pixels | null> {
  const { width } = pixels;
  // What is far darker than the lightest paper is ink, however large it is.
  const paper = await groundOf(greys, pixels, Math.max(1, new Levels(greys).at(0.95) * 0.3));
  const groundAt = (i: number): number => paper(i % width, Math.floor(i / width));
  if (!wanted && !isWriting(greys, groundAt)) return null;
  const even = await mapped(greys, (grey, i) => Math.min(255, (255 * grey) / groundAt(i)));
  const levels = new Levels(even);
  const ink = Math.min(170, levels.at(0.002));
  // Squared, so that thin strokes, which blur towards the paper, still print.
  const shades = Uint8Array.from(
    { length: 256 },
    (_, level) => 255 * (Math.max(0, level - ink) / (255 - ink)) ** 2,
  );
  return {
    ...pixels,
    rgb: await mapped(pixels.rgb, (_, at) => shades[even[Math.floor(at / 3)] ?? 255] ?? 255),
  };
}

/** One pixel of each square, from a place that changes, so that no pattern is always missed. */
function sampleOf(whole: Pixels): Pixels {
  const { side } = SAMPLE;
  const [width, height] = [Math.ceil(whole.width / side), Math.ceil(whole.height / side)];
  const rgb = new Uint8Array(3 * width * height);
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const row = Math.min(whole.height - 1, y * side + (x % side));
      const from = 3 * (row * whole.width + Math.min(whole.width - 1, x * side + (y % side)));
      for (let part = 0; part < 3; part++) rgb[to++] = whole.rgb[from + part] ?? 0;
    }
  }
  return { width, height, rgb };
}

/** With `designed`, the picture was made for the printer, and is only changed on request. */
export async function retouch(
  given: Pixels,
  options: ToneOptions,
  designed: boolean,
): Promise<{ pixels: Pixels; inverted: boolean }> {
  const guessing = !designed && !options.dither;
  if (!guessing && !options.whiten) return { pixels: given, inverted: false };
  // Most pictures stay as they are, and a sample shows that.
  const sample = options.whiten || given.width * given.height < SAMPLE.from ? null : sampleOf(given);
  if (sample && (await retouch(sample, options, designed)).pixels === sample)
    return { pixels: given, inverted: false };
  const before = greysOf(given);
  const levels = new Levels(before);
  const inverted = guessing && options.invert === undefined && isDarkMode(levels);
  const [pixels, greys] = inverted
    ? [{ ...given, rgb: await negative(given.rgb) }, await negative(before)]
    : [given, before];
  const wanted = options.whiten ?? (inverted || undefined);
  // A flat ground was chosen by somebody, and stays unless it would print all black. That of a photograph varies.
  const drowns = !options.twoColour && levels.at(0.85) < options.threshold * 2.55;
  const isDim = levels.share(LEVEL.white, 255) < 0.1 && (drowns || levels.commonest < 0.35);
  const clean =
    (wanted ?? isDim) && (await whitened(pixels, greys, wanted === true, inverted ? panelsOf : paperOf));
  return { pixels: clean || pixels, inverted };
}
