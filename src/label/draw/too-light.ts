import type { Bitmap } from "@/bitmap/bitmap";
import { lightOf, type Pixels } from "../files/ink";

/** In its most different colour channel, what differs less from the ground is noise, or hardly seen. */
const VISIBLE = 36;
/** Less than this share of all that is drawn, or fewer dots, is not missed. */
const NOTICED = { share: 0.02, dots: 24 };

export interface TooLight {
  /** The `threshold` that prints it and leaves the ground white. Null if none does. */
  threshold: number | null;
  /** It is white all over, so no setting helps. */
  blank?: true;
}

/**
 * Finds what stands out in a picture and takes no ink. The ground is meant to stay white, and so is the soft edge
 * of what is inked, which is `blur` dots wide.
 */
export function tooLightIn(pixels: Pixels, inked: Bitmap, blur: number): TooLight | null {
  const { rgb } = pixels;
  const colourAt = (i: number): [number, number, number] => [
    rgb[i * 3] ?? 0,
    rgb[i * 3 + 1] ?? 0,
    rgb[i * 3 + 2] ?? 0,
  ];
  const ink = inked.dots.reduce((sum, dot) => sum + dot, 0);
  const rim = rimOf(inked).filter((i) => !inked.dots[i]);
  const median = rim.map(colourAt).sort((a, b) => lightOf(...a) - lightOf(...b))[rim.length >> 1];
  const [red, green, blue] = ink && median ? median : [255, 255, 255];
  const groundLight = lightOf(red, green, blue);

  const near = nearInk(inked, blur);
  const lost = new Uint32Array(256);
  let count = 0;
  for (let i = 0; i < near.length; i++) {
    if (near[i]) continue;
    const [r, g, b] = colourAt(i);
    if (Math.max(red - r, green - g, blue - b) < VISIBLE) continue;
    const light = Math.round(lightOf(r, g, b));
    lost[light] = (lost[light] ?? 0) + 1;
    count++;
  }
  if (count < Math.max(NOTICED.dots, NOTICED.share * (ink + count))) return null;
  let sum = 0;
  const lightest = lost.findIndex((dots) => (sum += dots) >= 0.8 * count);
  const threshold = Math.round((lightest + groundLight) / 2 / 2.55);
  return { threshold: groundLight - lightest > 8 ? Math.min(99, threshold) : null };
}

function rimOf({ width, height }: Bitmap): number[] {
  const along = (length: number, at: (n: number) => number[]): number[] =>
    Array.from({ length }, (_, n) => at(n)).flat();
  return [
    ...along(width, (x) => [x, (height - 1) * width + x]),
    ...along(height, (y) => [y * width, (y + 1) * width - 1]),
  ];
}

/** Not 0 within so many steps of ink. */
function nearInk({ width, dots }: Bitmap, steps: number): Uint8Array {
  const near = dots.map((dot) => (dot ? Math.min(255, steps + 1) : 0));
  const spread = (i: number, beside: number, over: number): void =>
    void (near[i] = Math.max(near[i] ?? 0, (near[beside] ?? 0) - 1, (near[over] ?? 0) - 1));
  for (let i = 0; i < near.length; i++) spread(i, i % width ? i - 1 : i, i < width ? i : i - width);
  for (let i = near.length - 1; i >= 0; i--) spread(i, (i + 1) % width ? i + 1 : i, i + width);
  return near;
}
