import fc from "fast-check";
import { blankBitmap } from "@/bitmap/bitmap";

/** A picture for a roll with noise, long runs, and blank, black and repeated rows: all that packing tells apart. */
export function mottled({ printDots, maxLines, minLines, lengthMm, direction }, seed) {
  const lines = lengthMm ? maxLines : minLines + (seed % 200);
  const bitmap = direction === "across" ? blankBitmap(printDots, lines) : blankBitmap(lines, printDots);
  const { width, height, dots } = bitmap;
  let state = seed + 1;
  const below = (limit) => (state = (state * 48_271) % 0x7fff_ffff) % limit;
  for (let y = 0; y < height; y++) {
    const [row, kind] = [dots.subarray(y * width, (y + 1) * width), below(6)];
    if (kind === 0) row.fill(1);
    if (kind === 1) row.fill(1, below(width), below(width));
    if (kind === 2) row.forEach((_, x) => (row[x] = below(2)));
    if (kind === 3 && y > 0) dots.copyWithin(y * width, (y - 1) * width, y * width);
  }
  dots[0] = dots[dots.length - 1] = 1;
  return { bitmap, direction, feedScale: 1 };
}

export const seeds = fc.nat(1_000_000);

export const jobFor = (modelId, mediumId, more = {}) => ({
  modelId,
  mediumId,
  count: 1,
  id: 1,
  ...more,
  cut: { autoCut: true, halfCut: false, chain: false, ...more.cut },
});

/** Hands bytes to an emulator in pieces of this size. */
export async function feed(emulator, bytes, size = bytes.length) {
  for (let at = 0; at < bytes.length; at += size) await emulator.receive(bytes.subarray(at, at + size));
}
