import { z } from "zod";
import { isImage } from "../files/formats";
import { isLabelError } from "../label-error";
import { findHeader, type Wanted } from "./columns";
import { readCsv, SEPARATORS } from "./csv";
import { decodeText } from "./encoding";
import { badFile, letterOf, MAX_ROWS, type Row, tooManyRows } from "./sheet";
import { openWorkbook } from "./workbook";
import { readWorksheet } from "./worksheet";

function isLocale(tag: string): boolean {
  try {
    return Intl.DateTimeFormat.supportedLocalesOf(tag).length > 0;
  } catch {
    return false;
  }
}

export const readingOptions = z.object({
  sheet: z
    .string()
    .max(100)
    .optional()
    .describe("Its name. Left out: the one whose columns match the fields."),
  header_row: z
    .int()
    .min(0)
    .optional()
    .describe("The row with the column names, or 0 for none. Left out, it is looked for."),
  separator: z.enum(["comma", "semicolon", "tab", "pipe"]).optional().describe("Left out, it is detected."),
  encoding: z
    .string()
    .max(40)
    .optional()
    .describe("Such as `windows-1250`. Left out: Unicode or Windows-1252."),
  locale: z
    .string()
    .max(40)
    .refine(isLocale, "must be a language tag such as en-GB")
    .optional()
    .describe(
      "Such as `de-DE`. How a workbook's numbers and short dates are written. Left out: 1234.5 and 2030-01-31.",
    ),
});

export type ReadingOptions = z.infer<typeof readingOptions>;

export interface Table {
  sheets: string[];
  sheet: string | null;
  encoding: string | null;
  /** 0 where there is none. */
  headerRow: number;
  /** A name for every column, which is empty where the file gives none. */
  header: string[];
  rows: Row[];
}

/** Reads CSV, TSV or XLSX, whatever the file is called. `wanted` helps to find the sheet and its header. */
export async function readTable(file: Uint8Array, options: ReadingOptions, wanted: Wanted[]): Promise<Table> {
  const start = Buffer.from(file.subarray(0, 8)).toString("latin1");
  if (start.startsWith("PK\x03\x04")) {
    return readXlsx(file, options, wanted).catch((error: unknown) => {
      throw isLabelError(error) ? error : badFile("The workbook is damaged or cut short.");
    });
  }
  if (start.startsWith("\xd0\xcf\x11\xe0"))
    throw badFile(
      "The file is an old XLS workbook, or has a password. Save it as XLSX without one, or as CSV.",
    );
  if (start.startsWith("%PDF-") || isImage(file))
    throw badFile("The file is a picture or a PDF, not a table.");

  const { text, encoding } = decodeText(file, options.encoding);
  const { rows, separator, lengths } = await readCsv(
    text,
    wanted,
    options.separator && SEPARATORS[options.separator],
  );
  const table = underHeader(rows, options, wanted);
  const width = lengths.get(table.headerRow) ?? Infinity;
  const spilling = table.rows.find(({ cells }) => cells.length > width);
  if (spilling) {
    throw badFile(
      `Row ${spilling.number} has ${spilling.cells.length} values, but the header in row ${table.headerRow} has ` +
        `${width}. Put a value that holds ${separator === "\t" ? "a tab" : `"${separator}"`} in quotes.`,
    );
  }
  return { ...table, sheets: [], sheet: null, encoding };
}

async function readXlsx(file: Uint8Array, options: ReadingOptions, wanted: Wanted[]): Promise<Table> {
  const book = await openWorkbook(file, options.locale);
  const visible = book.sheets.filter(({ hidden }) => !hidden);
  const sheets = visible.map(({ name }) => name);
  const asked = options.sheet?.trim().toLowerCase();
  const candidates = asked ? book.sheets.filter(({ name }) => name.trim().toLowerCase() === asked) : visible;
  if (asked && candidates.length === 0)
    throw badFile(`sheet: the workbook has no such sheet. It has ${sheets.join(", ")}`, "sheet");

  let best: { sheet: string; rows: Row[]; matches: number } | undefined;
  for (const { name, part } of candidates) {
    const rows = await readWorksheet(book, part);
    const matches = rows.length > 0 ? findHeader(rows, wanted).matches : -1;
    if (!best || matches > best.matches) best = { sheet: name, rows, matches };
    // One name can be chance: a cover sheet may well say "Title".
    if (matches >= Math.min(2, wanted.length)) break;
  }
  return {
    ...underHeader(best?.rows ?? [], options, wanted),
    sheets,
    sheet: best?.sheet ?? null,
    encoding: null,
  };
}

function underHeader(
  all: Row[],
  { header_row }: ReadingOptions,
  wanted: Wanted[],
): Pick<Table, "headerRow" | "header" | "rows"> {
  const found =
    header_row === undefined
      ? findHeader(all, wanted).header
      : all.find(({ number }) => number === header_row);
  if (header_row && !found) throw badFile(`header_row: row ${header_row} is empty`, "header_row");
  const rows = found ? all.slice(all.indexOf(found) + 1) : all;
  if (rows.length > MAX_ROWS) throw tooManyRows();
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), found?.cells.length ?? 0);
  const header = Array.from({ length: width }, (_, index) => found?.cells[index] ?? "");
  return { headerRow: found?.number ?? 0, header, rows };
}

/** What a message calls a column. */
export function columnName({ header }: Pick<Table, "header">, index: number): string {
  const name = header[index];
  return name ? [...name.replace(/\s+/g, " ")].slice(0, 64).join("") : letterOf(index);
}
