import { setImmediate as yieldToOthers } from "node:timers/promises";
import { isLabelError } from "../label-error";
import type { Surface } from "../surface";
import type { Symbology } from "../template/elements";
import { fieldsOf, measureOf, namesIn } from "../template/fields";
import type { TemplateDefinition } from "../template/template";
import { takingTurns } from "../turns";
import { problemWith } from "./codes";
import { drawTemplate } from "./draw-template";
import { filled, type Filling } from "./filling";
import { LargestCode, LargestText, Widths } from "./largest";
import { printable } from "./text";

/** So few labels are drawn as quickly as they are screened. */
const FEW = 8;
const VISIBLE = /[^\s\p{Default_Ignorable_Code_Point}]/u;

/** A text or a code of the template. */
type Slot = { pattern: string } & (
  | { widths: Widths; wrap: boolean }
  | { symbology: Symbology; optional: boolean }
);

export interface Labels {
  template: TemplateDefinition;
  count: number;
  fillingAt(index: number): Filling;
}

/**
 * The labels that have to be drawn to know that all can be. Fields, characters and barcode values are checked
 * for each label without drawing. For the fit, one made-up label stands in for many: it has the largest of
 * every text and code. Where that does not fit, they are halved until the real ones are few.
 */
export async function* labelsInDoubt(labels: Labels, surface: Surface | null): AsyncGenerator<number> {
  const { template, count, fillingAt } = labels;
  // No stand-in has a panel's cells, nor a diameter that differs from label to label.
  const measures = new Set(
    measureOf(template) &&
      Array.from({ length: count }, (_, at) => filled(measureOf(template), fillingAt(at))),
  );
  if (measures.size > 1 || (template.layout === "flow" && template.repeat?.as === "panel")) {
    for (let index = 0; index < count; index++) yield index;
    return;
  }
  const { fonts } = fillingAt(0);
  const slots = slotsOf(template, fillingAt(0));
  const required = fieldsOf(template).filter(({ optional }) => !optional);
  const turn = takingTurns();
  const standIn = withSlotsAsFields(template, [...measures].join());

  /** False if the label is bad, or may be blank. */
  async function survey(filling: Filling, largest: (LargestText | LargestCode)[]): Promise<boolean> {
    const { data } = filling;
    if (required.some(({ name }) => !Object.hasOwn(data, name) || data[name] === null)) return false;
    let shows = slots.length === 0;
    for (const [at, slot] of slots.entries()) {
      const [value, most] = [filled(slot.pattern, filling), largest[at]];
      shows ||= VISIBLE.test(value);
      if ("widths" in slot && most instanceof LargestText) {
        for (const [index, line] of printable(value).split("\n").entries())
          most.add(index, line, slot.widths.of(line) ?? (await slot.widths.learn(line)));
      } else if ("symbology" in slot && most instanceof LargestCode && (value.trim() || !slot.optional)) {
        if (await problemWith(slot.symbology, value)) return false;
        most.add(value);
      }
    }
    return shows;
  }

  async function fit(on: Surface, largest: (LargestText | LargestCode)[]): Promise<boolean> {
    async function draws(valueOf: (code: LargestCode) => string): Promise<boolean> {
      const values = largest.map((one) => (one instanceof LargestText ? one.value : valueOf(one)));
      await yieldToOthers();
      return succeeds(drawTemplate(standIn, Object.fromEntries(values.entries()), on, { fonts }));
    }
    if (await draws((code) => code.bound)) return true;
    const shapes = Math.max(0, ...largest.map((one) => ("examples" in one && one.examples?.length) || 0));
    for (let at = 0; shapes > 1 && at < shapes; at++) {
      if (!(await draws(({ examples, bound }) => (examples ? (examples[at] ?? examples[0] ?? "") : bound))))
        return false;
    }
    return shapes > 1;
  }

  async function* among(from: number, to: number): AsyncGenerator<number> {
    if (to - from <= FEW) {
      for (let index = from; index < to; index++) yield index;
      return;
    }
    const largest = slots.map((slot) =>
      "widths" in slot ? new LargestText(slot.wrap) : new LargestCode(slot.symbology),
    );
    for (let index = from; index < to; index++) {
      // The first round has already told of those that are bad in themselves.
      if (!(await succeeds(survey(fillingAt(index), largest))) && to - from === count) yield index;
      await turn();
    }
    if (!surface || (await fit(surface, largest))) return;
    const middle = Math.floor((from + to) / 2);
    yield* among(from, middle);
    yield* among(middle, to);
  }

  // What is wrong with the template itself shows on any label.
  if (count > FEW) yield 0;
  yield* among(0, count);
}

function succeeds(work: Promise<unknown>): Promise<boolean> {
  return work.then(Boolean, (error: unknown) => {
    if (isLabelError(error)) return false;
    throw error;
  });
}

const varies = (pattern: string): boolean => pattern.includes("{{");

function slotsOf(template: TemplateDefinition, { fonts, optional = [] }: Filling): Slot[] {
  const all: Slot[] =
    template.layout === "flow"
      ? [
          ...template.lines.map((line) => ({
            pattern: line.text,
            widths: new Widths({ ...line, font: template.font }, fonts),
            wrap: true,
          })),
          ...(template.code ? [{ ...template.code, pattern: template.code.value, optional: false }] : []),
        ]
      : template.elements.flatMap((one): Slot | Slot[] => {
          if (one.type === "text")
            return { pattern: one.text, widths: new Widths(one, fonts), wrap: one.wrap };
          if (one.type !== "code") return [];
          return { ...one, pattern: one.value, optional: optional.includes(namesIn(one.value)[0] ?? "") };
        });
  return all.filter(({ pattern }) => varies(pattern));
}

/** The same template, in which the nth slot prints the field named n. */
function withSlotsAsFields(template: TemplateDefinition, measure: string): TemplateDefinition {
  const fields: TemplateDefinition["fields"] = [];
  const next = (pattern: string): string =>
    varies(pattern) ? `{{${fields.push({ name: String(fields.length), optional: true }) - 1}}}` : pattern;
  if (template.layout === "flow") {
    const lines = template.lines.map((line) => ({ ...line, text: next(line.text) }));
    return {
      ...template,
      fields,
      lines,
      repeat:
        template.repeat && "diameter_mm" in template.repeat
          ? { ...template.repeat, diameter_mm: measure }
          : undefined,
      code: template.code && { ...template.code, value: next(template.code.value) },
    };
  }
  const elements = template.elements.map((one) =>
    one.type === "text"
      ? { ...one, text: next(one.text) }
      : one.type === "code"
        ? { ...one, value: next(one.value) }
        : one,
  );
  return { ...template, fields, elements };
}
