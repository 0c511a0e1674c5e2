// The designer shows the same shapes that the hub draws, so this file imports only types.
import type { Element } from "./elements";

const LINE_MM = 0.4;

interface Size {
  width: number;
  height: number;
}

/** At an angle that is no number of quarter turns. */
export const isSlanted = (degrees = 0): boolean => degrees % 90 !== 0;

/** From 0 to below 360. */
export const withinTurn = (degrees: number): number => ((degrees % 360) + 360) % 360;

export function cosSin(degrees: number): [number, number] {
  const radians = (degrees * Math.PI) / 180;
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
  return isSlanted(degrees) ? [cos, sin] : [Math.round(cos), Math.round(sin)];
}

/** Clockwise about the origin, where y runs down. */
export function rotated([x, y]: readonly [number, number], degrees: number): [number, number] {
  const [cos, sin] = cosSin(degrees);
  return [x * cos - y * sin, x * sin + y * cos];
}

/** The box around a rectangle that is turned. */
export function sizeAround({ width, height }: Size, degrees: number): Size {
  const [cos = 1, sin = 0] = cosSin(degrees).map(Math.abs);
  return { width: width * cos + height * sin, height: width * sin + height * cos };
}

/** The largest rectangle that stays inside the box once it is turned: of this aspect, or else of any. */
export function sizeInside(box: Size, degrees: number, aspect?: number): Size {
  if (!isSlanted(degrees)) return sizeAround(box, degrees);
  const shape = { width: aspect ?? roomiestAspect(box, degrees), height: 1 };
  const around = sizeAround(shape, degrees);
  const height = Math.min(box.width / around.width, box.height / around.height);
  return { width: shape.width * height, height };
}

/** An element's size before it is turned: in millimetres, or in the units of the `box` given for its own. */
export function ownSizeOf(
  element: Element,
  box = { width: element.width_mm, height: element.height_mm },
): Size {
  return sizeInside(box, element.rotation ?? 0, element.aspect ?? usualAspect(element));
}

function usualAspect(element: Element): number | undefined {
  if (element.type === "line") return Math.hypot(element.width_mm, element.height_mm) / LINE_MM;
  return element.type === "code" && /qr|matrix|aztec/.test(element.symbology) ? 1 : undefined;
}

function roomiestAspect({ width, height }: Size, degrees: number): number {
  const [cos = 1, sin = 0] = cosSin(degrees).map(Math.abs);
  // In a narrow box it touches the two long sides only, and else all four.
  if (Math.min(width, height) <= (2 * sin * cos + 1e-9) * Math.max(width, height))
    return width >= height ? cos / sin : sin / cos;
  return (width * cos - height * sin) / (height * cos - width * sin);
}
