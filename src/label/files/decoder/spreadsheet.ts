import { createRequire } from "node:module";
import type * as SheetJs from "@e965/xlsx";
import type { z } from "zod";
import type { SheetCell, sheetList, sheetRows, SpreadsheetQuestion } from "./spreadsheet-messages";

/** An answer ends with the row that passes this size, so that the hub can stop at its own limits. */
const ANSWER_SIZE = 1_000_000;
const CELL_SIZE = 20;
/** MS-XLS 2.4.346: the record that says which sheet is in front. The library reads past it. */
const WINDOW = { type: 0x3d, activeAt: 10 };
const RECORD_HEAD = 4;

/** Only its CommonJS build comes with the code pages of old files. */
const library = (): typeof SheetJs => createRequire(import.meta.url)("@e965/xlsx");

let book: SheetJs.WorkBook | undefined;

/** Reads XLS and ODS. Null where the file has a password. */
export function aboutSpreadsheet(
  file: Uint8Array,
  question: SpreadsheetQuestion,
): z.infer<typeof sheetList> | z.infer<typeof sheetRows> {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const isOds = bytes.toString("latin1", 0, 2) === "PK";
  try {
    book ??= library().read(bytes, { dense: true, cellNF: true, cellStyles: true, cellText: isOds });
  } catch (error) {
    if (error instanceof Error && /password|encrypt/i.test(error.message)) return null;
    throw error;
  }
  const { SheetNames, Sheets, Workbook } = book;
  if (question.ask === "sheet_rows")
    return rowsOf(Sheets[SheetNames[question.sheet] ?? ""] ?? {}, question.from, isOds);
  return {
    sheets: SheetNames.map((name, at) => ({ name, hidden: Boolean(Workbook?.Sheets?.[at]?.Hidden) })),
    active: isOds ? 0 : activeSheet(bytes),
    from1904: Boolean(Workbook?.WBProps?.date1904),
  };
}

function activeSheet(file: Buffer): number {
  const { CFB } = library();
  const streams = CFB.read(file, { type: "buffer" });
  const records = Buffer.from((CFB.find(streams, "/Workbook") ?? CFB.find(streams, "/Book"))?.content ?? []);
  const last = records.length - RECORD_HEAD - WINDOW.activeAt - 2;
  for (let at = 0; at <= last; at += RECORD_HEAD + records.readUInt16LE(at + 2))
    if (records.readUInt16LE(at) === WINDOW.type)
      return records.readUInt16LE(at + RECORD_HEAD + WINDOW.activeAt);
  return 0;
}

function rowsOf(sheet: SheetJs.WorkSheet, from: number, isOds: boolean): z.infer<typeof sheetRows> {
  const data: (SheetJs.CellObject[] | undefined)[] = sheet["!data"] ?? [];
  const rows = [];
  let [at, size] = [from, 0];
  for (; at < data.length && size < ANSWER_SIZE; at++) {
    const cells = (data[at] ?? []).flatMap((cell, column) => cellOf(cell, column, isOds));
    for (const { value } of cells) size += CELL_SIZE + String(value).length;
    if (cells.length > 0) rows.push({ number: at + 1, hidden: Boolean(sheet["!rows"]?.[at]?.hidden), cells });
  }
  const next = at < data.length ? at : null;
  const merged = next === null ? (sheet["!merges"] ?? []) : [];
  return {
    rows,
    next,
    merged: merged.map(({ s, e }) => ({ top: s.r + 1, bottom: e.r + 1, left: s.c, right: e.c })),
    hiddenColumns: (sheet["!cols"] ?? []).flatMap((one, column) =>
      one.hidden || one.width === 0 ? column : [],
    ),
  };
}

function cellOf({ t, v, w, z, f, F }: SheetJs.CellObject, column: number, isOds: boolean): SheetCell | [] {
  const formula = f ?? (F ? "" : undefined);
  if (t === "z" || v === undefined || v === null || v instanceof Date) return [];
  const error = t === "e" || (isOds && formula !== undefined && /^(#[A-Z/0]+[!?]?|Err:\d+)$/.test(w ?? ""));
  // ODS saves the text that a cell shows. Only a long number without a format has lost digits in it.
  const shown = isOds && !(t === "n" && !z && /E\+/.test(w ?? "")) ? w : undefined;
  const value = error ? (w ?? library().utils.format_cell({ t, v })) : v;
  return {
    column,
    value: Number.isNaN(value) ? (shown ?? "") : value,
    shown,
    error,
    formula,
    format: z ? String(z) : undefined,
  };
}
