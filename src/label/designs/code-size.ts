import type { Bitmap } from "@/bitmap/bitmap";
import { type Code, encodeCode, problemWith } from "../draw/codes";
import { filled } from "../draw/filling";
import { MIN_MODULE_DOTS } from "../draw/qr";
import { blankBeside, dotsOf, type Size } from "../surface";
import type { ElementOf, Symbology } from "../template/elements";
import { type Box, resized, slidInto } from "./box";
import { type CodeObject, quoted } from "./design";
import { exactMm, type Item, type Stage } from "./stage";

type CodeElement = ElementOf<"code">;

/** Bars that are easy to aim at, without and with the value under them. */
const LEAST_BARS_MM = { bare: 2.8, captioned: 5.6 };
/** A lower box is not made larger for the sake of the value under the bars. */
const CAPTION_WORTH_MM = 4.5;
/** More than any symbol takes at its finest. */
const MAX_DOTS = 4000;
const SHARE = { left: 0, center: 0.5, right: 1 };

export interface SizedCode extends Item<CodeElement> {
  form: "linear" | "square" | "stacked";
  /** With its quiet zone, at the size that it has in the design. */
  wanted: Box;
  /** The smallest box in which it scans, in millimetres. */
  least: Size;
}

/** Its own kind if that can hold the value, or else a common one that can. */
async function symbologyFor(
  { symbology, kind }: CodeObject,
  value: string,
  title: string,
  stage: Stage,
): Promise<Symbology> {
  const problem = symbology
    ? await problemWith(symbology, value)
    : `The hub cannot draw ${quoted(kind)} codes.`;
  if (symbology && !problem) return symbology;
  const isSquare =
    /qr|matrix|maxi|aztec/i.test(kind) || value.length > 40 || (await problemWith("code128", value));
  stage.warnings.add("code", `${title} is now a ${isSquare ? "QR code" : "Code 128"}. ${problem}`);
  return isSquare ? "qr" : "code128";
}

/** The narrowest drawing that is no higher than `height`. */
function narrowest(code: Code, height: number, blankAbove = 0): Bitmap | null {
  if (code.linear) return code.draw({ width: code.modules * MIN_MODULE_DOTS, height, blankAbove: 0 });
  for (let width = 16; width < MAX_DOTS; width = Math.ceil(width * 1.3)) {
    const drawn = code.draw({ width, height, blankAbove });
    if (drawn) return drawn;
  }
  return null;
}

/** Null, with a warning, if it cannot scan anywhere on the label. */
export async function sizeCode(
  { element: given, title }: Item<CodeElement>,
  object: CodeObject,
  stage: Stage,
): Promise<SizedCode | null> {
  const { area, coarsest, warnings } = stage;
  const value = filled(given.value, stage.filling);
  if (!value.trim()) {
    warnings.add("dropped", `${title} has no value. It was left out.`);
    return null;
  }
  const element = {
    ...given,
    symbology: await symbologyFor(object, value, title, stage),
    rotation: (Math.round(given.rotation / 90) % 4) * 90,
  };
  if (element.rotation !== given.rotation)
    warnings.add("code", `${title} was set straight, so that it scans.`);
  const code = await encodeCode(element.symbology, value);
  const isSquare = !code.linear && !code.wide;
  // On narrow tape, such a code may need the tape's own edges for its quiet zone.
  const isCramped = isSquare && !narrowest(code, coarsest.printDots);
  if (isCramped) element.rotation = stage.direction === "along" ? 0 : 90;
  const form = code.linear ? "linear" : isSquare && !isCramped ? "square" : "stacked";
  const upright = ({ width, height }: Size): Size =>
    element.rotation % 180 ? { width: height, height: width } : { width, height };
  const sizeOf = (box: Box): Size => upright({ width: box.width_mm, height: box.height_mm });
  const [own, room] = [sizeOf(element), sizeOf(area)];
  const heights = code.wide && !code.linear ? [own.height, room.height] : [Math.min(room.height, 100)];
  const smallest = heights.reduce<Bitmap | null>(
    (found, mm) => found ?? narrowest(code, dotsOf(mm, coarsest), isCramped ? blankBeside(coarsest) : 0),
    null,
  );
  if (!smallest || smallest.width > dotsOf(room.width, coarsest)) {
    warnings.add(
      "dropped",
      `${title} holds too much to scan on ${coarsest.name} at ${coarsest.dpi} dpi. It was left out.`,
    );
    return null;
  }
  if (
    form === "linear" &&
    element.show_text &&
    (room.height < LEAST_BARS_MM.captioned || own.height < CAPTION_WORTH_MM)
  ) {
    warnings.add("code", `${title} has no room for its value under the bars.`);
    element.show_text = false;
  }
  const bars = LEAST_BARS_MM[element.show_text ? "captioned" : "bare"];
  const least = {
    width: Math.min(room.width, exactMm(smallest.width, coarsest)),
    height: Math.min(
      room.height,
      code.linear ? bars : isCramped ? Infinity : exactMm(smallest.height, coarsest),
    ),
  };

  // Our box has the whole quiet zone, where the design's may have less or none.
  const quiet = smallest.dots.indexOf(1) % smallest.width;
  const theirs = Math.min(quiet, object.quiet === undefined ? quiet : object.quiet * MIN_MODULE_DOTS);
  const more = smallest.width / (smallest.width - 2 * (quiet - theirs));
  const side = Math.min(own.width, own.height);
  const spare = more > 1 ? exactMm(1, coarsest) : 0;
  const size = isSquare
    ? { width: side * more + spare, height: side * more + spare }
    : { ...own, width: own.width * more + spare };
  const { width, height } = upright({
    width: Math.max(size.width, least.width),
    height: Math.max(size.height, least.height),
  });
  const wanted = resized(element, width, height);
  if (isSquare && element.rotation === 0)
    wanted.x_mm += (own.width - side) * (SHARE[object.align ?? "center"] - 0.5);
  return { element, title, form, least: upright(least), wanted: slidInto(wanted, area) };
}
