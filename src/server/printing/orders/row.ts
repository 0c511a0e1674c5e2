import { z } from "zod";
import { fieldsOf, labelData, type LabelData, withDefaults } from "@/label/template/fields";
import { valueAt } from "@/label/template/paths";
import type { TemplateDefinition } from "@/label/template/template";
import { invalid, parseInput } from "@/server/core/errors";

const record = z.record(z.string(), z.unknown());

export const givenData = z
  .record(labelData.keyType, z.union([record, ...labelData.valueType.options]))
  .describe(`${labelData.description} A field such as \`a.b\` is also found in the record \`a\`.`);

/** One label's values. Of a record, only the paths that the template names are kept. */
export function rowOf(definition: TemplateDefinition, given: z.infer<typeof givenData>): LabelData {
  const row = new Map(Object.entries(given).filter(([, value]) => !isRecord(value)));
  for (const { name } of fieldsOf(definition)) {
    if (row.has(name)) continue;
    if (Object.hasOwn(given, name))
      throw invalid(`data.${name}`, "must be text, a number or a list of texts");
    const value = /[.[]/.test(name) ? valueAt(given, name) : undefined;
    if (value !== undefined) row.set(name, value);
  }
  const { data } = parseInput(z.object({ data: labelData }), { data: Object.fromEntries(row) });
  return withDefaults(definition, data);
}

function isRecord(value: unknown): boolean {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
