import { z } from "zod";

/** Sheets and rows are counted from 0. */
export type SpreadsheetQuestion = { ask: "sheet_list" } | { ask: "sheet_rows"; sheet: number; from: number };

export const sheetList = z
  .object({
    sheets: z.array(z.object({ name: z.string(), hidden: z.boolean() })),
    active: z.int(),
    from1904: z.boolean(),
  })
  .nullable();

const sheetCell = z.object({
  column: z.int(),
  value: z.union([z.string(), z.number(), z.boolean()]),
  /** Where the file says how the value shows. */
  shown: z.string().optional(),
  format: z.string().optional(),
  formula: z.string().optional(),
  error: z.boolean(),
});

export type SheetCell = z.infer<typeof sheetCell>;

export const sheetRows = z.object({
  rows: z.array(z.object({ number: z.int(), hidden: z.boolean(), cells: z.array(sheetCell) })),
  /** Where the rest begins. */
  next: z.int().nullable(),
  /** They come with the last rows. */
  merged: z.array(z.object({ top: z.int(), bottom: z.int(), left: z.int().min(0), right: z.int() })),
  hiddenColumns: z.array(z.int()),
});
