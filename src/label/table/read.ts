import { z } from "zod";
import { isImage } from "../files/formats";
import { isLabelError } from "../label-error";
import { Archive, type ArchiveKind } from "../files/archive";
import { type Book, chooseSheet, readShown } from "./book";
import { readCsv } from "./csv";
import { openDecoded } from "./decoded-book";
import { decodeText } from "./encoding";
import { fillerOf } from "./filler";
import { findHeader } from "./header";
import { rangeOf, rowsIn } from "./row-range";
import { findSeparator, type Purpose, SEPARATORS } from "./separator";
import { badFile, letterOf, MAX_ROWS, type Row, Sheet, tooManyRows } from "./sheet";
import { openXlsx } from "./worksheet";

const ZIP = "PK\x03\x04";
const COMPOUND_FILE = "\xd0\xcf\x11\xe0";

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
    .describe("Its name. Left out: the one it was saved on, unless another matches the fields better."),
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
    .describe("Such as `windows-1250`. Left out: Unicode, or the locale's code page."),
  locale: z
    .string()
    .max(40)
    .refine(isLocale, "must be a language tag such as en-GB")
    .optional()
    .describe(
      "Such as `de-DE`. How a workbook's numbers and short dates are written, and a text file's code page. Left out: 1234.5, 2030-01-31 and Windows-1252.",
    ),
  rows: z
    .string()
    .max(8000)
    .optional()
    .describe("As the spreadsheet numbers them, such as `2-40,45,50-`. Left out: all."),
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
  /** Those that were chosen. */
  rows: Row[];
  /** The formulas that are filled down below them. */
  filler: Row[];
  hiddenColumns: Set<number>;
}

/** Reads CSV, TSV, XLSX, XLS or ODS, whatever the file is called. */
export async function readTable(file: Uint8Array, options: ReadingOptions, purpose: Purpose): Promise<Table> {
  const isChosen = rangeOf(options.rows);
  const sheet = new Sheet((number) => number === options.header_row || isChosen(number));
  const start = Buffer.from(file.subarray(0, 8)).toString("latin1");
  if (start.startsWith(ZIP) || start.startsWith(COMPOUND_FILE)) {
    const opening = start.startsWith(ZIP)
      ? openZipped(file, options.locale)
      : openDecoded(file, options.locale);
    return opening
      .then((book) => readBook(book, sheet, options, purpose))
      .catch((error: unknown) => {
        throw isLabelError(error) ? error : badFile("The workbook is damaged or cut short.");
      });
  }
  if (start.startsWith("%PDF-") || isImage(file))
    throw badFile("The file is a picture or a PDF, not a table.");

  const { pieces, encoding } = await decodeText(file, options.encoding, options.locale);
  if (/^\s*<(\?xml|!doctype|html|table)\b/i.test(pieces[0] ?? ""))
    throw badFile(
      "The file is a web page or XML, not a table. Open it in a spreadsheet and save it as XLSX.",
    );
  const given = options.separator && SEPARATORS[options.separator];
  const { separator, lengths } = await readCsv(
    pieces,
    sheet,
    (body, hinted) => given ?? hinted ?? findSeparator(body, purpose, options.header_row === 0),
  );
  const table = underHeader(sheet.rows, options, purpose);
  const width = lengths.get(table.headerRow) ?? Infinity;
  const spilling = table.rows.find(({ cells }) => cells.length > width);
  if (spilling) {
    throw badFile(
      `Row ${spilling.number} has ${spilling.cells.length} values, but the header in row ${table.headerRow} has ` +
        `${width}. Put a value that holds ${separator === "\t" ? "a tab" : `"${separator}"`} in quotes.`,
    );
  }
  return { ...table, sheets: [], sheet: null, encoding, hiddenColumns: new Set() };
}

const WORKBOOK: ArchiveKind = {
  name: "workbook",
  megabytes: 100,
  ifTooLarge: "Save the sheet as CSV.",
  piece: { name: "A cell of the workbook", megabytes: 1 },
};

async function openZipped(file: Uint8Array, locale?: string): Promise<Book> {
  const archive = await Archive.open(file, WORKBOOK);
  const isOds = archive.has("content.xml") || archive.has("encrypted-package");
  return isOds ? openDecoded(file, locale, archive) : openXlsx(archive, locale);
}

async function readBook(book: Book, sheet: Sheet, options: ReadingOptions, purpose: Purpose): Promise<Table> {
  const name = await chooseSheet(book, options.sheet?.trim(), purpose.wanted);
  const { hiddenColumns, totals } = await readShown(book, name, sheet);
  return {
    ...underHeader(sheet.rows, options, purpose, totals),
    sheets: book.sheets.filter(({ hidden }) => !hidden).map((one) => one.name),
    sheet: name,
    encoding: null,
    hiddenColumns,
  };
}

function underHeader(
  all: Row[],
  { header_row, rows: range }: ReadingOptions,
  { wanted }: Purpose,
  totals = new Set<number>(),
): Pick<Table, "headerRow" | "header" | "rows" | "filler"> {
  const found =
    header_row === undefined ? findHeader(all, wanted) : all.find(({ number }) => number === header_row);
  if (header_row && !found) throw badFile(`header_row: row ${header_row} is empty`, "header_row");
  const below = found ? all.slice(all.indexOf(found) + 1) : all;
  const filler = fillerOf(below.filter(({ number }) => !totals.has(number)));
  const rows = rowsIn(below, new Set([...totals, ...filler.map(({ number }) => number)]), range);
  if (rows.length > MAX_ROWS) throw tooManyRows();
  const width = below.reduce((most, { cells }) => Math.max(most, cells.length), found?.cells.length ?? 0);
  const header = Array.from({ length: width }, (_, index) => found?.cells[index] ?? "");
  return { headerRow: found?.number ?? 0, header, rows, filler };
}

/** What a message calls a column. */
export function columnName({ header }: Pick<Table, "header">, index: number): string {
  const name = header[index];
  return name ? [...name.replace(/\s+/g, " ")].slice(0, 64).join("") : letterOf(index);
}
