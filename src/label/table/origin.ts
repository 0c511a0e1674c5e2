import { z } from "zod";
import { LabelError } from "../label-error";

/** Where in a table each label's data came from. It is stored with the job. */
export const tableOrigin = z.object({
  /** One for each label. */
  rows: z.array(z.int()),
  /** By field. */
  columns: z.record(z.string(), z.string()),
});

export type TableOrigin = z.infer<typeof tableOrigin>;

export function inCell(
  { code, message, field }: LabelError,
  row: number,
  column: string | undefined,
): LabelError {
  const problem = column && message.startsWith(`${field}: `) ? message.slice(`${field}: `.length) : message;
  const error = new LabelError(code, `Row ${row}${column ? `, column ${column}` : ""}: ${problem}`, field);
  error.place = { row, column };
  return error;
}

/** The error of one label, told by its row and column. */
export function inTable(error: LabelError, { rows, columns }: TableOrigin, page: number): LabelError {
  const names = Object.values(columns);
  const column = error.field && Object.hasOwn(columns, error.field) ? columns[error.field] : undefined;
  return inCell(error, rows[page] ?? 0, column ?? (names.length === 1 ? names[0] : undefined));
}
