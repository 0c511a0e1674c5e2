import { drawTemplate } from "../draw/draw-template";
import type { Warning } from "../files/warnings";
import type { Face } from "../fonts/font-face";
import { isLabelError, LabelError } from "../label-error";
import type { Surface } from "../surface";
import { type Element, MAX_ELEMENTS, MAX_IMAGES } from "../template/elements";
import { fieldsOf } from "../template/fields";
import { type FreeTemplate, templateDefinition, type TemplateDefinition } from "../template/template";
import { areaOf, type Box, boxAt, padded, rounded, roundedBox, slidInto } from "./box";
import { makeRoom } from "./code-room";
import { sizeCode } from "./code-size";
import { type DesignObject, shownBy, titleOf, Warnings } from "./design";
import { Fields } from "./fields";
import { settle, styleOf, textElement, withKnownCharacters } from "./lettering";
import { outlineElement, pictureElement } from "./pictures";
import { place } from "./place";
import { readDesign } from "./read";
import { recogniseRoll, type Roll } from "./roll";
import { exactMm, type Item, Stage, type Surfaces } from "./stage";

/** What a design is made to fit. */
export interface Workshop {
  /** Of rolls that fit equally well, the first is taken. */
  rolls: Roll[];
  /** The roll in each model that is to print the template. */
  surfacesOf(rollId: string): Surface[];
  /** The organization's own fonts, as far as they have one of these names or draw some of this text. */
  fontsFor(families: string[], text: string): Promise<readonly Face[]>;
}

export interface Converted {
  media: string;
  definition: TemplateDefinition;
  warnings: Warning[];
}

const MAX_CODES = 40;
/** Of all boxes together, as in a free layout. */
const MAX_DOTS = 64_000_000;
/** Of all pictures together, so that the template can be sent back as 1 MB of JSON. */
const PICTURE_CHARACTERS = 700_000;
const REPAIRS = 8;

const isRed = (one: DesignObject): boolean =>
  (one.type === "text" ? styleOf(one).colour : "colour" in one && one.colour) === "red";
const isDrawn = ({ type }: DesignObject): boolean => type === "picture" || type === "outline";

/** A template that prints on its roll with no data, and all that had to change for that. */
export async function convertDesign(file: Uint8Array, workshop: Workshop): Promise<Converted> {
  const warnings = new Warnings();
  const design = await readDesign(file, warnings);
  const { roll, paper } = recogniseRoll(design.paper, workshop.rolls, design.objects.some(isRed), warnings);
  const [first, ...others] = workshop.surfacesOf(roll.id);
  if (!first) throw new Error(`No model takes ${roll.id}`);
  const surfaces: Surfaces = [first, ...others];
  const { template, objects: placed } = place(paper, design.objects, surfaces, warnings);
  const texts = placed.filter((one) => one.type === "text");
  const fonts = await workshop.fontsFor(
    texts.map((one) => styleOf(one).font),
    texts.map(({ pieces }) => shownBy(pieces)).join("\n"),
  );

  const objects: DesignObject[] = [];
  for (const one of withinLimits(placed, surfaces, warnings))
    objects.push(one.type === "text" ? await withKnownCharacters(one, fonts, warnings) : one);
  const fields = new Fields(
    objects.filter((one) => "pieces" in one),
    warnings,
  );
  const patterns = new Map(objects.map((one) => [one, "pieces" in one ? fields.patternOf(one) : ""]));
  template.fields = fields.hints;

  const stage = new Stage(template, surfaces, fonts, warnings);
  const canGrow = roll.form === "continuous" && template.length_mm === null ? paper.direction : null;
  const items: Item[] = [];
  const fillsBox = new Set<string>();
  for (const [object, pattern] of patterns) {
    const title = titleOf(object);
    if (object.type === "text") {
      if (pattern.trim())
        items.push({ title, element: textElement(object, pattern, canGrow, fonts, warnings) });
      if (object.fit === "fill") fillsBox.add(title);
    } else if (object.type === "code") {
      const { box, show_text, rotation } = object;
      const element = { type: "code", ...box, symbology: "qr", value: pattern, show_text, rotation } as const;
      items.push(...[(await sizeCode({ title, element }, object, stage)) ?? []].flat());
    } else {
      const element = await shapeElement(object, PICTURE_CHARACTERS / objects.filter(isDrawn).length, stage);
      if (element) items.push({ title, element });
    }
  }

  const roomy = (await makeRoom(items, stage)).map((item) => inPrintableColour(item, roll, warnings));
  for (const item of roomy.splice(MAX_ELEMENTS))
    leaveOut(item.title, `a template can have ${MAX_ELEMENTS} elements`, warnings);
  for (const item of roomy) {
    const { element, title } = item;
    if (element.type === "text") item.element = await settle({ element, title }, fillsBox.has(title), stage);
  }
  const elements = await repaired(roomy, stage);
  const definition = templateDefinition.parse(await notBlank({ ...template, elements }, stage));
  return { media: roll.id, definition, warnings: warnings.list };
}

function leaveOut(title: string, because: string, warnings: Warnings): void {
  warnings.add("dropped", `${title} was left out, since ${because}.`);
}

function withinLimits(objects: DesignObject[], surfaces: Surfaces, warnings: Warnings): DesignObject[] {
  const limits: [(one: DesignObject) => boolean, number, string][] = [
    [isDrawn, MAX_IMAGES, `a template can have ${MAX_IMAGES} pictures and curved shapes`],
    [({ type }) => type === "code", MAX_CODES, `${MAX_CODES} codes is the most that is imported`],
    [() => true, MAX_ELEMENTS, `a template can have ${MAX_ELEMENTS} elements`],
  ];
  const kept = limits.reduce((all, [counts, most, because]) => {
    const beyond = all.filter(counts).slice(most);
    for (const one of beyond) leaveOut(titleOf(one), because, warnings);
    return all.filter((one) => !beyond.includes(one));
  }, objects);
  const dot = Math.min(...surfaces.map((one) => exactMm(1, one)));
  if (kept.reduce((sum, { box }) => sum + areaOf(box), 0) > MAX_DOTS * dot ** 2)
    throw new LabelError(
      "limit_exceeded",
      "Together the design's objects cover over 64 million dots. Remove some.",
      "file",
    );
  return kept;
}

async function shapeElement(
  object: Exclude<DesignObject, { pieces: unknown }>,
  characters: number,
  stage: Stage,
): Promise<Element | null> {
  const { box, colour } = object;
  const size = (mm: number, least: number): number => Math.min(100, Math.max(least, rounded(mm)));
  switch (object.type) {
    case "line":
      return { type: "line", ...box, dashed: object.dashed, colour };
    case "box":
      return {
        type: "box",
        ...box,
        filled: object.filled,
        thickness_mm: size(object.thickness_mm, 0.1),
        radius_mm: size(object.radius_mm, 0),
        colour,
      };
    case "outline":
      return outlineElement(object, stage.finest);
    case "picture":
      return pictureElement(object, stage.finest, characters).catch(() => {
        leaveOut(
          titleOf(object),
          "it is damaged, too large, or of a kind that the hub cannot read",
          stage.warnings,
        );
        return null;
      });
  }
}

function inPrintableColour({ element, title }: Item, roll: Roll, warnings: Warnings): Item {
  if (roll.twoColour || !("colour" in element) || element.colour !== "red") return { element, title };
  warnings.add("style", `${title} is black, since there is no red on ${roll.name}.`);
  return { title, element: { ...element, colour: "black" } };
}

/** The last word is the layout's own. What still has a problem is changed a step at a time, and at last left out. */
async function repaired(given: Item[], stage: Stage): Promise<Element[]> {
  const { area, warnings } = stage;
  let items = given;
  for (let round = 1; ; round++) {
    const problems = await stage.problems(items.map(({ element }) => element));
    if (problems.size === 0) return items.map(({ element }) => element);
    items = items.flatMap((item, at) => {
      const { element, title } = item;
      const problem = problems.get(at);
      if (!problem) return item;
      const changed = (box: Box, how: string): Item => {
        warnings.add("moved", `${title} ${how}.`);
        return { title, element: { ...element, ...roundedBox(box) } };
      };
      if (round <= REPAIRS && problem.includes("round edge"))
        return changed(towardsMiddle(element, area), "was brought inside the round edge");
      if (round <= REPAIRS && problem.includes("does not fit its box"))
        return changed(slidInto(padded(element, 0.2 * round), area), "has a larger box, to be legible");
      if (round <= REPAIRS && element.type === "code" && element.show_text) {
        warnings.add("code", `${title} has no room for its value under the bars.`);
        return { title, element: { ...element, show_text: false } };
      }
      warnings.add("dropped", `${title} was left out. ${problem}`);
      return [];
    });
  }
}

function towardsMiddle({ x_mm, y_mm, width_mm, height_mm }: Box, area: Box): Box {
  const [x, y, share] = [area.x_mm + area.width_mm / 2, area.y_mm + area.height_mm / 2, 0.93];
  return boxAt(x + (x_mm - x) * share, y + (y_mm - y) * share, width_mm * share, height_mm * share);
}

/** A design that a program fills in is often saved with nothing but empty objects. */
async function notBlank(given: FreeTemplate, stage: Stage): Promise<FreeTemplate> {
  const used = new Set(fieldsOf(given).map(({ name }) => name));
  const template = { ...given, fields: given.fields.filter(({ name }) => used.has(name)) };
  const prints = (one: FreeTemplate): Promise<boolean> =>
    drawTemplate(one, {}, stage.finest, { fonts: stage.filling.fonts }).then(
      () => true,
      (error: unknown) => (isLabelError(error) ? false : Promise.reject(error)),
    );
  if (await prints(template)) return template;
  const filledIn = {
    ...template,
    fields: template.fields.map((one) => ({ ...one, default: one.sample ?? one.default })),
  };
  if (await prints(filledIn)) {
    stage.warnings.add("value", "The design's fields are empty, so each has an example as its default.");
    return filledIn;
  }
  const reasons = stage.warnings.list.filter(({ code }) => code === "dropped").slice(0, 3);
  const message = ["The design has nothing that can be printed.", ...reasons.map((one) => one.message)].join(
    " ",
  );
  throw new LabelError("validation_error", message, "file");
}
