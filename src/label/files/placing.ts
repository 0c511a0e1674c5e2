import type { Direction } from "@/bitmap/bitmap";
import { LabelError } from "../label-error";
import { dotsOf, type Size, sizeOf, type Surface } from "../surface";
import { type Box, bottomOf, rightOf } from "./box";

/** A page that is this near to the roll's width was made for it, margins and all. */
const SAME_WIDTH_MM = 2;
/** From 203 dpi, at which carriers draw their labels, to 300. */
const MODEST_ENLARGEMENT = 1.5;

/** How a picture lies on the roll, and by how much it is enlarged. */
export interface Placing {
  direction: Direction;
  scale: number;
}

interface Wishes {
  rotate?: number;
  scale?: "auto" | "fit" | number;
}

function directionsFor({ rotate }: Wishes, { direction }: Surface): Direction[] {
  return rotate === undefined ? [direction, direction === "across" ? "along" : "across"] : [direction];
}

function roomOn(surface: Surface, direction: Direction): Size {
  return sizeOf(direction, surface.printDots, surface.form === "continuous" ? Infinity : surface.maxLines);
}

function scaleToFit(size: Size, direction: Direction, surface: Surface): number {
  if (surface.form === "round") return surface.printDots / Math.hypot(size.width, size.height);
  const room = roomOn(surface, direction);
  return Math.min(room.width / size.width, room.height / size.height);
}

/**
 * A picture of `size` dots lies the way text does, unless turning makes it larger. A wide continuous roll would make
 * any wide picture huge that way, so there it must also spare the picture from shrinking, and enlarge it little.
 */
export function placingOf(size: Size, wishes: Wishes, surface: Surface): Placing {
  const [first = surface.direction, second = first] = directionsFor(wishes, surface);
  const [plain, other] = [scaleToFit(size, first, surface), scaleToFit(size, second, surface)];
  if (typeof wishes.scale === "number") {
    const [scale, most] = [wishes.scale / 100, Math.max(plain, other)];
    if (scale <= most) return { direction: scale <= plain ? first : second, scale };
    const message = `At ${wishes.scale}% it does not fit on ${surface.name}. The most is ${Math.floor(most * 100)}%.`;
    throw new LabelError("label_does_not_fit", message, "scale");
  }
  const wideRoll = surface.form === "continuous" && first === "across";
  const gains = !wideRoll || plain * other < 1 || (plain < 1 && other <= MODEST_ENLARGEMENT);
  return other > plain && gains ? { direction: second, scale: other } : { direction: first, scale: plain };
}

export function hasRollWidth(dots: number, surface: Surface): boolean {
  return Math.abs(dots - dotsOf(surface.widthMm, surface)) <= dotsOf(SAME_WIDTH_MM, surface);
}

/**
 * Lays a page on the roll at its own size, or null if the roll cannot hold it. All is in dots. No printer reaches the
 * roll's edges, so `box` is the part of the page to draw. Ink out there moves the page, and failing that shrinks it.
 */
export function atOwnSize(
  page: Size,
  ink: Box | null,
  wishes: Wishes,
  surface: Surface,
): (Placing & { box: Box }) | null {
  const most = (mm: number | null): number =>
    mm === null ? surface.maxLines : dotsOf(mm + SAME_WIDTH_MM, surface);
  const ways = directionsFor(wishes, surface).filter((way) => {
    const roll = sizeOf(way, most(surface.widthMm), most(surface.lengthMm));
    return page.width <= roll.width && page.height <= roll.height;
  });
  const direction =
    ways.find((way) => hasRollWidth(way === "across" ? page.width : page.height, surface)) ?? ways[0];
  if (!direction) return null;
  const needed = ink ?? { left: page.width / 2, top: page.height / 2, width: 1, height: 1 };
  const scale = Math.min(1, scaleToFit(needed, direction, surface));
  if (surface.form === "round") return { direction, scale, box: needed };
  const room = roomOn(surface, direction);
  const [width, height] = [
    Math.min(page.width, room.width / scale),
    Math.min(page.height, room.height / scale),
  ];
  const left = Math.min(needed.left, Math.max((page.width - width) / 2, rightOf(needed) - width));
  const top = Math.min(needed.top, Math.max((page.height - height) / 2, bottomOf(needed) - height));
  return { direction, scale, box: { left, top, width, height } };
}
