import { type Filling, paragraphOf } from "../draw/filling";
import { Typesetter } from "../draw/text";
import type { Face } from "../fonts/font-face";
import { BUNDLED_FAMILIES, letteringFor } from "../fonts/fonts";
import { isLabelError } from "../label-error";
import { dotsOf, MM_PER_INCH } from "../surface";
import type { ElementOf } from "../template/elements";
import { namesIn } from "../template/fields";
import { type Placed, quoted, shownBy, type Style, type TextObject, titleOf, type Warnings } from "./design";
import type { Item, Stage } from "./stage";

type Text = ElementOf<"text">;

const POINTS = { min: 4, max: 400 };
/** Fonts differ this much in width anyway. */
const NOTICED_SHARE = 0.75;
const MAX_KINDS_OF_CHARACTER = 2000;

const STAND_INS: [RegExp, string][] = [
  [/mono|courier|consol|typewriter|letter gothic|ocr|menlo/i, "DejaVu Sans Mono"],
  [/sans/i, "Inter"],
  [/serif|times|georgia|garamond|cambria|palatino|book|roman|baskerville|brussels|mincho/i, "DejaVu Serif"],
];

function familyFor(font: string, uploaded: readonly Face[], warnings: Warnings): string {
  const families = [...uploaded.map(({ family }) => family), ...BUNDLED_FAMILIES];
  const own = families.find((family) => family.toLowerCase() === font.toLowerCase());
  const family = own ?? STAND_INS.find(([kind]) => kind.test(font))?.[1] ?? "Inter";
  if (font && !own)
    warnings.add(
      "font",
      `The hub lacks the font ${quoted(font)}, so ${family} stands in. You can upload it under Templates.`,
    );
  return family;
}

/** Without the characters that no font has, such as a maker's own symbols. */
export async function withKnownCharacters(
  text: Placed<TextObject>,
  fonts: readonly Face[],
  warnings: Warnings,
): Promise<Placed<TextObject>> {
  const canDraw = (words: string): Promise<boolean> =>
    letteringFor(words, { weight: "regular" }, fonts, () => undefined).then(
      () => true,
      (error: unknown) => (isLabelError(error) ? false : Promise.reject(error)),
    );
  const characters = [...new Set(shownBy(text.pieces).replace(/\s/g, ""))].slice(0, MAX_KINDS_OF_CHARACTER);
  if (await canDraw(characters.join(" "))) return text;
  const unknown = new Set<string>();
  for (const character of characters) if (!(await canDraw(character))) unknown.add(character);
  const known = (words: string): string => [...words].filter((one) => !unknown.has(one)).join("");
  const pieces = text.pieces.map((one) =>
    typeof one === "string" ? known(one) : "value" in one ? { ...one, value: known(one.value) } : one,
  );
  if (unknown.size > 0)
    warnings.add("dropped", `${titleOf({ ...text, pieces })} lost characters that no font of the hub has.`);
  return { ...text, pieces };
}

/** The style that most of the text has. */
export function styleOf({ runs }: TextObject): Style {
  const counts = new Map<string, [Style, number]>();
  for (const [style, count] of runs) {
    const key = JSON.stringify(style);
    counts.set(key, [style, count + (counts.get(key)?.[1] ?? 0)]);
  }
  return [...counts.values()].reduce((most, one) => (one[1] > most[1] ? one : most))[0];
}

export function textElement(
  object: Placed<TextObject>,
  text: string,
  canGrow: "along" | "across" | null,
  fonts: readonly Face[],
  warnings: Warnings,
): Text {
  const { box, align, vertical_align, wrap, rotation, fit } = object;
  const style = styleOf(object);
  const used = object.runs.flatMap(([one, count]) => (count > 0 ? one : []));
  if (used.some((one) => JSON.stringify(one) !== JSON.stringify(style)))
    warnings.add(
      "style",
      `${titleOf(object)} mixed fonts or sizes. All of it now has the one that most of it had.`,
    );
  if (used.some(({ lined }) => lined))
    warnings.add("style", `${titleOf(object)} is no longer underlined or struck out.`);
  const isSideways = rotation % 180 === 90;
  const points =
    fit === "fill" ? ((isSideways ? box.width_mm : box.height_mm) * 72) / MM_PER_INCH : style.size_pt;
  // Text that grows in width would lose its wrapping.
  const grows =
    canGrow && fit === "grow" && namesIn(text).length > 0 && !(wrap && (canGrow === "along") !== isSideways);
  return {
    type: "text",
    ...box,
    text,
    font: familyFor(style.font, fonts, warnings),
    size_pt: Math.min(POINTS.max, Math.max(POINTS.min, Math.round(points * 10) / 10)),
    weight: style.bold ? "bold" : "regular",
    italic: style.italic,
    align,
    vertical_align,
    wrap,
    overflow: grows ? "grow" : "shrink",
    rotation,
    colour: style.colour,
  };
}

/** The size at which it fits its box on every surface. Zero if there is none. */
async function fittedPoints(element: Text, filling: Filling, { surfaces }: Stage): Promise<number> {
  const text = new Typesetter([await paragraphOf(element, filling)]);
  if (text.isEmpty) return element.size_pt;
  const sizes = surfaces.map((surface) => {
    const [wide, high] = [dotsOf(element.width_mm, surface), dotsOf(element.height_mm, surface)];
    const room =
      element.rotation % 180 === 90 ? { width: high, height: wide } : { width: wide, height: high };
    const dots = (points: number): number => Math.round((points * surface.dpi) / 72);
    const size =
      text.fit(room, element.wrap ? "words" : "none", dots(POINTS.min), dots(element.size_pt))?.size ?? 0;
    return size === dots(element.size_pt) ? element.size_pt : Math.floor((size * 720) / surface.dpi) / 10;
  });
  return Math.min(...sizes);
}

/** Text that grows starts at the size of its box, so that the design's own value moves nothing. */
export async function settle({ element, title }: Item<Text>, fillsBox: boolean, stage: Stage): Promise<Text> {
  const points = await fittedPoints(element, stage.filling, stage).catch((error: unknown) => {
    if (isLabelError(error)) return element.size_pt;
    throw error;
  });
  const size = Math.max(POINTS.min, Math.round(points));
  if (!fillsBox && size < element.size_pt * NOTICED_SHARE) {
    stage.warnings.add(
      "style",
      `${title} prints at about ${size} pt in place of ${element.size_pt}, to fit its box.`,
    );
  }
  if (points === 0) return { ...element, wrap: true, overflow: "shrink" };
  return element.overflow === "grow" ? { ...element, size_pt: Math.max(POINTS.min, points) } : element;
}
