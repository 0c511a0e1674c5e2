import { namesIn } from "../template/fields";
import {
  areaOf,
  besides,
  type Box,
  distance,
  largest,
  overlap,
  padded,
  resized,
  roundedBox,
  sidesOf,
  slidInto,
} from "./box";
import type { SizedCode } from "./code-size";
import { withHole } from "./pictures";
import { UNNOTICED_MM } from "./place";
import type { Item, Stage } from "./stage";

/** Between a code's box and any ink: a dot at 180 dpi, for rounding. */
const CLEAR_MM = 0.15;
const MAX_ROOMS = 60;
/** A code that would keep less than this share of its place makes the others give way. */
const GOOD_ENOUGH = { linear: 0.25, stacked: 0.4, square: 0.4 };
/** A text that keeps less of its box is as good as lost. */
const TEXT_SHARE = 0.4;

const fits = ({ least }: SizedCode, room: Box): boolean =>
  room.width_mm >= least.width - 0.02 && room.height_mm >= least.height - 0.02;

/** The free place that has most of the one the code wants, and that share. */
function bestPlace(code: SizedCode, area: Box, obstacles: Box[]): { box: Box; share: number } | undefined {
  const { wanted, form, element } = code;
  const isSideways = element.rotation % 180 !== 0;
  const placeIn = (room: Box): { box: Box; share: number } => {
    let box = slidInto(wanted, room);
    const side = Math.min(box.width_mm, box.height_mm);
    if (form === "square") box = slidInto(resized(wanted, side, side), room);
    const shared = overlap(box, wanted);
    // Bars may be lower without harm, but not narrower.
    const lowered =
      shared &&
      (isSideways
        ? { ...box, x_mm: shared.x_mm, width_mm: shared.width_mm }
        : { ...box, y_mm: shared.y_mm, height_mm: shared.height_mm });
    if (form === "linear" && lowered && fits(code, lowered)) box = lowered;
    const length = isSideways ? "height_mm" : "width_mm";
    const narrowing = form === "linear" ? box[length] / wanted[length] : 1;
    return { box, share: (areaOf(shared) / areaOf(wanted)) * narrowing - distance(box, wanted) / 1e4 };
  };
  let rooms = [area];
  for (const obstacle of obstacles) {
    const parts = rooms
      .flatMap((room) => besides(room, padded(obstacle, CLEAR_MM)))
      .filter((room) => fits(code, room));
    rooms = parts
      .filter(
        (room, at) =>
          !parts.some(
            (other, index) =>
              index !== at &&
              areaOf(overlap(room, other)) > areaOf(room) - 1e-6 &&
              (index < at || areaOf(other) > areaOf(room) + 1e-6),
          ),
      )
      .sort((a, b) => placeIn(b).share - placeIn(a).share)
      .slice(0, MAX_ROOMS);
  }
  return rooms.map(placeIn)[0];
}

/** Where an item would disturb the code. A picture that lies under its middle is a background, and gets a hole. */
async function obstaclesOf(
  { element }: Item,
  code: SizedCode,
  isUnder: boolean,
  inks: Map<object, Box | null>,
  stage: Stage,
): Promise<Box[]> {
  if (element.type === "box")
    return element.filled
      ? isUnder
        ? []
        : [element]
      : sidesOf(
          element,
          element.thickness_mm +
            0.3 * Math.min(element.radius_mm, element.width_mm / 2, element.height_mm / 2),
        );
  if (element.type === "line" || element.type === "code") return [element];
  if (!inks.has(element)) inks.set(element, (await stage.inkOf(element))?.box ?? null);
  const ink = inks.get(element);
  return !ink || (element.type === "image" && overlap(ink, resized(code.wanted, 0.1, 0.1))) ? [] : [ink];
}

/** What is left of an item when it keeps out of the hole. */
async function givingWay(
  item: Item,
  hole: Box,
  ink: Box | null | undefined,
  code: SizedCode,
  stage: Stage,
): Promise<Item[]> {
  const { element, title } = item;
  const warn = (what: string): void =>
    stage.warnings.add("moved", `${title} ${what} t${code.title.slice(1)}, which needs a blank margin.`);
  if (element.type === "code" || !overlap(element, hole)) return [item];
  if (element.type === "image") {
    const holed = await withHole(element, padded(hole, CLEAR_MM), stage);
    if (holed) warn("was cleared around");
    return [{ title, element: holed ?? element }];
  }
  if (element.type === "text") {
    const isClear = !ink || !overlap(padded(ink, 2 * CLEAR_MM), hole);
    // A field's next value may be longer.
    if (isClear && !element.text.includes("{{")) return [item];
    const parts = besides(element, hole);
    const rest =
      largest(parts.filter((part) => ink && areaOf(overlap(part, ink)) > 0.9 * areaOf(ink))) ??
      largest(parts);
    if (!rest) warn("was left out. It lay on");
    else if (distance(rest, element) > UNNOTICED_MM)
      warn(`has a smaller box, to keep ${namesIn(element.text)[0] ? "any value " : ""}off`);
    return rest ? [{ title, element: { ...element, ...roundedBox(rest) } }] : [];
  }
  const bars = element.type === "box" && !element.filled ? sidesOf(element, element.thickness_mm) : [element];
  if (!bars.some((bar) => overlap(bar, padded(hole, -0.02)))) return [item];
  warn("has a gap at");
  const dashed = element.type === "line" && element.dashed;
  return bars
    .flatMap((bar) => besides(bar, hole))
    .map((part) => ({
      title,
      element: { type: "line", ...roundedBox(part), dashed, colour: element.colour },
    }));
}

/**
 * Gives each code a box in which it scans. It moves or shrinks a little if that is enough. Otherwise what lies
 * on it gives way, unless that would cost a text and there is room elsewhere.
 */
export async function makeRoom(given: (Item | SizedCode)[], stage: Stage): Promise<Item[]> {
  let items: Item[] = given;
  const inks = new Map<object, Box | null>();
  const placed: Box[] = [];
  for (const code of given.filter((one) => "wanted" in one)) {
    const own = items.indexOf(code);
    const obstacles: Box[] = [];
    for (const [at, item] of items.entries())
      if (at !== own) obstacles.push(...(await obstaclesOf(item, code, at < own, inks, stage)));
    let best = bestPlace(code, stage.area, obstacles);
    if (!best || best.share < GOOD_ENOUGH[code.form]) {
      const forced = bestPlace(code, stage.area, placed);
      const costsText = items.some(
        ({ element }) =>
          forced &&
          element.type === "text" &&
          areaOf(largest(besides(element, forced.box)) ?? null) < TEXT_SHARE * areaOf(element),
      );
      best = costsText && best ? best : forced;
    }
    if (!best) {
      stage.warnings.add("dropped", `${code.title} has no room beside the other codes. It was left out.`);
      items = items.toSpliced(own, 1);
      continue;
    }
    const box = roundedBox(best.box);
    const isLarger =
      code.least.width > code.element.width_mm * 1.4 || code.least.height > code.element.height_mm * 1.4;
    if (isLarger) stage.warnings.add("code", `${code.title} was too fine to scan, and is larger now.`);
    else if (distance(box, code.wanted) > UNNOTICED_MM)
      stage.warnings.add(
        "code",
        `${code.title} was moved or made smaller, to have the blank margin that a scanner needs.`,
      );
    placed.push(box);
    const next: Item[] = [];
    for (const [at, item] of items.entries()) {
      const isGround = at < own && item.element.type === "box" && item.element.filled;
      if (at === own) next.push({ title: code.title, element: { ...code.element, ...box } });
      else
        next.push(
          ...(isGround
            ? [item]
            : await givingWay(item, padded(box, CLEAR_MM), inks.get(item.element), code, stage)),
        );
    }
    items = next;
  }
  return items;
}
