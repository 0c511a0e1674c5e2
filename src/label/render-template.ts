import type { Label } from "@/bitmap/bitmap";
import { type LabelData, requireFields } from "./fields";
import { renderFlow } from "./flow-layout";
import type { Surface } from "./surface";
import type { TemplateDefinition } from "./template";

export function renderTemplate(template: TemplateDefinition, data: LabelData, surface: Surface): Label {
  requireFields(template, data);
  return renderFlow(template, data, surface);
}
