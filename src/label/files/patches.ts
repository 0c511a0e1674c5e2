import type { Size } from "../surface";
import type { Box } from "./box";

/** Hands over each patch of touching pixels that are set in `mask`, as their indexes. The list is reused. */
export function eachPatch(
  mask: Uint8Array,
  { width, height }: Size,
  visit: (pixels: Int32Array, box: Box) => void,
): void {
  const open = mask.slice();
  const queue = new Int32Array(mask.length);
  for (let first = open.indexOf(1); first >= 0; first = open.indexOf(1, first)) {
    let [count, left, right, bottom] = [1, width, 0, 0];
    queue[0] = first;
    open[first] = 0;
    for (let at = 0; at < count; at++) {
      const x = (queue[at] ?? 0) % width;
      const y = Math.floor((queue[at] ?? 0) / width);
      left = Math.min(left, x);
      right = Math.max(right, x);
      bottom = Math.max(bottom, y);
      for (let row = Math.max(0, y - 1); row <= Math.min(height - 1, y + 1); row++) {
        for (let i = row * width + Math.max(0, x - 1); i <= row * width + Math.min(width - 1, x + 1); i++) {
          if (!open[i]) continue;
          open[i] = 0;
          queue[count++] = i;
        }
      }
    }
    const top = Math.floor(first / width);
    visit(queue.subarray(0, count), { left, top, width: right - left + 1, height: bottom - top + 1 });
  }
}

/** One for each pixel that is at least as light as `from` and darker than `below`. */
export function maskOf(light: Uint8Array, from: number, below: number): Uint8Array {
  const mask = new Uint8Array(light.length);
  for (let i = 0, count = light.length; i < count; i++) {
    const value = light[i] ?? 255;
    if (value < below && value >= from) mask[i] = 1;
  }
  return mask;
}

export function lightnessOf(pixels: Uint8Array, bytesEach = 3): Uint8Array {
  const light = new Uint8Array(pixels.length / bytesEach);
  for (let i = 0, at = 0, count = light.length; i < count; i++, at += bytesEach)
    light[i] = (77 * (pixels[at] ?? 0) + 150 * (pixels[at + 1] ?? 0) + 29 * (pixels[at + 2] ?? 0)) >> 8;
  return light;
}
