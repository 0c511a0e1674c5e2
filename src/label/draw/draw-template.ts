import type { Label } from "@/bitmap/bitmap";
import { LabelError } from "../label-error";
import type { Surface } from "../surface";
import { type LabelData, requireFields, withDefaults } from "../template/fields";
import type { TemplateDefinition } from "../template/template";
import type { Filling } from "./filling";
import { drawFlow } from "./flow-layout";
import { layOutFree } from "./free-layout";

type Extras = Pick<Filling, "now" | "serials" | "fonts">;

export function fillingOf({ locale, fields }: TemplateDefinition, data: LabelData, extras: Extras): Filling {
  return {
    ...extras,
    data: withDefaults({ fields }, data),
    locale,
    sequence: fields.find(({ sequence }) => sequence)?.name,
    optional: fields.flatMap(({ name, optional }) => (optional ? name : [])),
  };
}

export async function drawTemplate(
  template: TemplateDefinition,
  data: LabelData,
  surface: Surface,
  extras: Extras = {},
): Promise<Label> {
  requireFields(template, data);
  const filling = fillingOf(template, data, extras);
  if (template.layout === "flow") return drawFlow(template, filling, surface);

  const { label, problems } = await layOutFree(template, filling, surface);
  // A bad value goes first, since it is bad on any roll.
  const problem = problems.find(({ error }) => error.code !== "label_does_not_fit") ?? problems[0];
  if (problem) {
    const { element, error } = problem;
    const place = `Element ${element + 1} (${template.elements[element]?.type})`;
    throw error.field ? error : new LabelError(error.code, `${place}: ${error.message}`);
  }
  if (!label.bitmap.dots.some(Boolean))
    throw new LabelError("validation_error", "The label would be blank. Give it some text.");
  return label;
}
