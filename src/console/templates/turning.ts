import { isSlanted, ownSizeOf, rotated, sizeAround, withinTurn } from "@/label/template/angles";
import type { Element } from "./design";
import { type Box, boxOf, keptInside, middleOf, type Point, type Sides } from "./geometry";

type Size = ReturnType<typeof ownSizeOf>;

const SNAP = { step: 45, reach: 4 };

/** The angle at which its outline and handles lie. After quarter turns they are those of its box. */
export const slantOf = ({ rotation = 0 }: Element): number => (isSlanted(rotation) ? rotation : 0);

function boxAround([x, y]: Point, { width, height }: Size): Box {
  return { x_mm: x - width / 2, y_mm: y - height / 2, width_mm: width, height_mm: height };
}

/** Its outline, before that is turned by `slantOf` about its middle. */
export function outlineOf(element: Element): Box {
  return slantOf(element) ? boxAround(middleOf(element), ownSizeOf(element)) : element;
}

/** The box on the label is always the one around the turned element. */
function shaped(element: Element, own: Size, rotation: number, middle = middleOf(element)): Element {
  const aspect = isSlanted(rotation) ? Number((own.width / own.height).toPrecision(5)) : undefined;
  return { ...element, ...boxOf(boxAround(middle, sizeAround(own, rotation))), rotation, aspect };
}

export function withOutline(element: Element, change: Partial<Box>): Element {
  if (!slantOf(element) || !(change.width_mm ?? change.height_mm)) return { ...element, ...change };
  const { width_mm, height_mm } = { ...outlineOf(element), ...change };
  return shaped(element, { width: width_mm, height: height_mm }, slantOf(element));
}

/** About its middle. It moves, and then shrinks, as far as it must to stay on the label. */
export function turnedTo(element: Element, degrees: number, limits: Box): Element {
  const [own, rotation] = [ownSizeOf(element), withinTurn(Math.round(degrees))];
  const around = sizeAround(own, rotation);
  const share = Math.min(1, limits.width_mm / around.width, limits.height_mm / around.height);
  const fitting = isSlanted(rotation)
    ? { width: own.width * share, height: own.height * (element.type === "line" ? 1 : share) }
    : own;
  const turned = shaped(element, fitting, rotation);
  return { ...turned, ...keptInside(turned, limits) };
}

export function snappedAngle(degrees: number): number {
  const nearest = Math.round(degrees / SNAP.step) * SNAP.step;
  return Math.abs(nearest - degrees) <= SNAP.reach ? nearest : degrees;
}

/** A slanted element whose handle was dragged so far. The opposite side stays where it is. */
export function stretchedAtSlant(element: Element, [x, y]: Sides, by: Point): Element {
  const [own, slant] = [ownSizeOf(element), slantOf(element)];
  const [along, down] = rotated(by, -slant);
  const size = { width: Math.max(0.1, own.width + x * along), height: Math.max(0.1, own.height + y * down) };
  const shift = rotated([(x * (size.width - own.width)) / 2, (y * (size.height - own.height)) / 2], slant);
  const middle = middleOf(element);
  return shaped(element, size, slant, [middle[0] + shift[0], middle[1] + shift[1]]);
}
