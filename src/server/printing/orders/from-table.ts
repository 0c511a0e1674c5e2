import { z } from "zod";
import { digestOf } from "@/label/files/digest";
import { patternOf } from "@/label/table/joining";
import { columnChoice, columnsIn, fillRows, mapColumns, type Mapping } from "@/label/table/mapping";
import { readingOptions, readTable, type Table } from "@/label/table/read";
import { labelData } from "@/label/template/fields";
import { invalid, parseInput } from "@/server/core/errors";
import { id } from "@/server/core/schemas";
import { checkStorable } from "@/server/core/storable";
import type { Caller } from "@/server/identity/caller/caller";
import type { Printing } from "../printing";
import { templateFor, type TemplateView } from "../templates/read";
import { requireFewEnough } from "./check";
import { type Order, placement, printOptions, type Upload } from "./schemas";

export const inspectionQuery = z.strictObject({
  template_id: id,
  ...readingOptions.shape,
  mapping: z
    .string()
    .optional()
    .describe(
      'JSON such as `{"title":"Product","note":3}`: a column\'s name or number for a field, or 0 for none. `"{{First}} {{Last}}"` makes a field of several columns.',
    ),
  copies_column: z
    .union([z.int().min(0), z.string().max(200).regex(/\D/)])
    .optional()
    .describe("A column's name or number, or 0 for none. Left out: the one named Copies."),
});

export const tableQuery = inspectionQuery
  .extend(placement.shape)
  .extend(printOptions.shape)
  .extend({
    dry_run: z.boolean().default(false).describe("Check and answer with the rows, but print nothing."),
  });

export const dryRun = z.object({ rows: z.array(z.record(z.string(), z.string())), label_count: z.int() });

export const inspection = z.object({
  sheets: z.array(z.string()),
  sheet: z.string().nullable(),
  encoding: z.string().nullable(),
  header_row: z.int().describe("0 where there is none."),
  columns: z.array(z.string()).describe("Their names, which may be empty."),
  rows: z.array(z.object({ row: z.int(), cells: z.array(z.string()) })),
  mapping: z.record(z.string(), z.int().nullable()).describe("Each field's column, counted from 1."),
  joined: z
    .record(z.string(), z.string())
    .optional()
    .describe("If there are any, the fields that are made of several columns, such as `{{1}} {{2}}`."),
  copies_column: z.int().nullable(),
});

export type Inspection = z.infer<typeof inspection>;

const explicit = z.object({ mapping: z.record(labelData.keyType, columnChoice) });

function choicesIn(json = "{}"): z.infer<typeof explicit> {
  let mapping: unknown;
  try {
    mapping = JSON.parse(json);
  } catch {
    throw invalid("mapping", 'must be JSON such as {"title":"Product"}');
  }
  checkStorable({ mapping });
  return parseInput(explicit, { mapping });
}

/** The file is read last, once the rest is known to be in order. */
async function readMapped(
  hub: Printing,
  caller: Caller,
  read: () => Promise<Upload>,
  query: z.infer<typeof inspectionQuery>,
): Promise<{ template: TemplateView; bytes: Uint8Array; table: Table; mapping: Mapping }> {
  const choices = { ...choicesIn(query.mapping), copies_column: query.copies_column };
  const template = await templateFor(hub, caller, query.template_id, "view");
  const { bytes } = await read();
  const columns = Object.values(choices.mapping).flatMap(columnsIn);
  const named = columns.flatMap((name) => (typeof name === "string" ? { name, label: name } : []));
  const numbers = [...columns, choices.copies_column].filter((one) => typeof one === "number");
  const table = await readTable(bytes, query, {
    wanted: [...template.fields, ...named],
    fields: template.fields.length,
    lastColumn: Math.max(0, ...numbers),
  });
  return { template, bytes, table, mapping: mapColumns(table, template.fields, choices) };
}

/** What a mapping step shows. A field without a column is no error here. */
export async function inspectTable(
  hub: Printing,
  caller: Caller,
  read: () => Promise<Upload>,
  query: z.infer<typeof inspectionQuery>,
): Promise<Inspection> {
  const { table, mapping } = await readMapped(hub, caller, read, query);
  const numberOf = (found: number[] | null): number | null =>
    found?.length === 1 ? Number(found[0]) + 1 : null;
  const joined = mapping.fields.flatMap(({ field, joined }) =>
    joined ? [[field.name, patternOf(joined)]] : [],
  );
  return {
    sheets: table.sheets,
    sheet: table.sheet,
    encoding: table.encoding,
    header_row: table.headerRow,
    columns: table.header,
    rows: table.rows.map(({ number, cells }) => ({ row: number, cells })),
    mapping: Object.fromEntries(mapping.fields.map(({ field, columns }) => [field.name, numberOf(columns)])),
    joined: joined.length > 0 ? Object.fromEntries(joined) : undefined,
    copies_column: numberOf(mapping.copies),
  };
}

/** The job keeps the values that it prints, and not the file with its other columns. */
export async function tableOrder(
  hub: Printing,
  caller: Caller,
  read: () => Promise<Upload>,
  query: z.infer<typeof tableQuery>,
): Promise<{ order: Order; rows: Record<string, string>[] }> {
  const { template, bytes, table, mapping } = await readMapped(hub, caller, read, query);
  const { rows, columns } = await fillRows(table, mapping, query.rows);
  requireFewEnough(rows.reduce((sum, { copies }) => sum + copies, 0) * query.copies);
  const labels = rows.flatMap((row) => Array.from({ length: row.copies }, () => row));
  const document = {
    type: "template" as const,
    definition: template.definition,
    rows: labels.map(({ data }) => data),
    table: { rows: labels.map(({ number }) => number), columns },
  };
  const order = {
    ...placement.strip().parse(query),
    media: query.media ?? template.media ?? undefined,
    options: printOptions.strip().parse(query),
    templateKey: template.key,
    content: { document, file: null },
    request: { ...query, file: await digestOf(bytes) },
  };
  return { order, rows: rows.map(({ data }) => data) };
}
