import type { Size } from "../surface";
import { type Box, bottomOf, rightOf, scaled } from "./box";

export function percentagesIn(text: string): Box | null {
  if (!/^\d+(\.\d+)?(,\d+(\.\d+)?){3}$/.test(text)) return null;
  const [left = 0, top = 0, width = 0, height = 0] = text.split(",").map(Number);
  const box = { left, top, width, height };
  return Math.min(width, height) >= 1 && Math.max(rightOf(box), bottomOf(box)) <= 100.001 ? box : null;
}

/** Where a box of percentages lies once its page is turned clockwise. */
export function turned(box: Box, degrees: number): Box {
  if (degrees === 0) return box;
  return turned(
    { left: 100 - bottomOf(box), top: box.left, width: box.height, height: box.width },
    degrees - 90,
  );
}

/** The box that `crop` names, if any, on a turned page of this size. */
export function cropBox(
  { crop = "", rotate = 0 }: { crop?: string; rotate?: number },
  size: Size,
): Box | null {
  const box = percentagesIn(crop);
  return box && scaled(turned(box, rotate), size.width / 100, size.height / 100);
}

/** The same in whole pixels of an image. */
export function cropPixels(options: { crop?: string; rotate?: number }, size: Size): Box | null {
  const box = cropBox(options, size);
  if (!box) return null;
  const [left, top] = [Math.max(0, Math.floor(box.left)), Math.max(0, Math.floor(box.top))];
  const [right, bottom] = [
    Math.min(size.width, Math.ceil(rightOf(box))),
    Math.min(size.height, Math.ceil(bottomOf(box))),
  ];
  return { left, top, width: right - left, height: bottom - top };
}
