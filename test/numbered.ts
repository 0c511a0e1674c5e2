import { blankBitmap, Ink } from "@/bitmap/bitmap";
import { toPng } from "@/bitmap/png";

/** A label for the 62 mm roll with so many black dots. It prints dot for dot, so counting them reads it back. */
export function numberedPng(number) {
  const bitmap = blankBitmap(696, 150);
  bitmap.dots.fill(Ink.black, 0, number);
  return toPng(bitmap);
}

export const numberOn = ({ dots }) => dots.reduce((sum, ink) => sum + Number(ink === Ink.black), 0);
