import type { Size } from "../../surface";
import { eachPatch, lightnessOf, maskOf } from "../patches";

/** Times the threshold: how light a stroke may be, and how light a filled area. */
const PALEST = { stroke: 1.7, area: 1.35 };
/** A patch with more pixels than this for each one of its outline is an area. */
const STROKE_DEPTH = 5;

/**
 * Blackens grey and coloured text and lines, which are too light for the threshold. Pale pixels beside dark ones
 * stay as they are: they are the soft edge of a black bar, or the shading behind black text.
 */
export function blackenPaleMarks(rgb: Uint8Array, size: Size, threshold: number): void {
  const light = lightnessOf(rgb);
  const dark = threshold * 255;
  const paper = Math.min(240, dark * PALEST.stroke);
  const pale = maskOf(light, dark - 1, paper);
  const steps = [-1, 1, -size.width, size.width];
  eachPatch(pale, size, (pixels) => {
    let [byInk, byPaper, darkest] = [0, 0, 255];
    for (const i of pixels) {
      darkest = Math.min(darkest, light[i] ?? 255);
      for (const step of steps) {
        if (pale[i + step]) continue;
        if ((light[i + step] ?? 255) < dark) byInk++;
        else byPaper++;
      }
    }
    const isArea = pixels.length > STROKE_DEPTH * (byInk + byPaper);
    if (isArea ? byInk > 0 || darkest > dark * PALEST.area : byInk * 10 > byPaper || pixels.length < 4)
      return;
    for (const i of pixels) if ((light[i] ?? 255) <= (darkest + 255) / 2) rgb.fill(0, i * 3, i * 3 + 3);
  });
}
