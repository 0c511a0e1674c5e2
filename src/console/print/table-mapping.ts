import { joinCells, type Joined, patternOf } from "@/label/table/joining";
import type { Inspection } from "@/server/printing/orders/from-table";
import type { Template } from "./form-parts";
import { guessColumns, isForDelivery } from "./table-addresses";

/** The columns of a field, counted from 1. */
export type Parts = Joined["parts"];

export const single = (column: number): Parts => (column ? [{ before: "", column }] : []);

/** Its `parts` are null while they are still to be chosen. */
export type Mapped = Template["fields"][number] & { parts: Parts | null };

/** What was chosen goes first, then a guess at several columns or at one for delivery, then the column of the field's name. */
export function mappedFields(
  fields: Template["fields"],
  table: Inspection | undefined,
  chosen: Map<string, Parts>,
): Mapped[] {
  const guessed = table && guessColumns(table, fields);
  const matched = new Map(Object.entries(table?.mapping ?? {}));
  return fields.map((field) => {
    const [guess, column] = [guessed?.get(field.name), matched.get(field.name)];
    const isSure = guess?.some((part, at) => at > 0 || isForDelivery(table?.columns[part.column - 1]));
    const found = column && !isSure ? single(column) : guess;
    return {
      ...field,
      parts: chosen.get(field.name) ?? found ?? (field.optional || field.default !== null ? [] : null),
    };
  });
}

/** As `mapping` takes it. */
export const choiceOf = (parts: Parts | null): string | number =>
  parts && parts.length > 1 ? patternOf({ parts, after: "" }) : (parts?.[0]?.column ?? 0);

export function valueIn(cells: string[], field: Mapped): string {
  if (!field.parts) return field.sample ?? field.label;
  if (field.parts.length === 0) return field.default ?? "";
  return joinCells({ parts: field.parts, after: "" }, (column) => cells[column - 1] ?? "");
}

/** What to preview a row with. In a table a sequence is plain text, which a preview by key would spell out. */
export function designOf({
  key,
  definition,
}: Template): { template_id: string } | Pick<Template, "definition"> {
  const isPanel = definition.layout === "flow" && definition.repeat?.as === "panel";
  if (isPanel || !definition.fields.some(({ sequence }) => sequence)) return { template_id: key };
  return {
    definition: { ...definition, fields: definition.fields.map((hint) => ({ ...hint, sequence: false })) },
  };
}
