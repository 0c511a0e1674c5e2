import { LabelError } from "../label-error";

export const MAX_ROWS = 10_000;
export const MAX_COLUMNS = 500;
/** In all cells together. A spreadsheet stores a text once, however many cells show it. */
export const MAX_CHARACTERS = 25_000_000;
/** How far down the header is looked for, in rows that are not empty. */
export const HEADER_SEARCH_ROWS = 30;
/** Spreadsheets have no more, and some save all of them, empty. */
export const LAST_ROW = 1_048_576;

export interface Row {
  /** As a spreadsheet numbers it. */
  number: number;
  cells: string[];
  /** Why the cell at an index has no value that could print. */
  troubles?: Map<number, string>;
  hidden?: boolean;
  /** The indexes of formulas and check boxes. */
  derived?: Set<number>;
  /** Whether the formula at an index has a result other than 0 or nothing. */
  results?: Map<number, boolean>;
  /** Whether it adds up a column. */
  sums?: boolean;
}

export function badFile(message: string, field = "file"): LabelError {
  return new LabelError("validation_error", message, field);
}

export function overLimit(message: string): LabelError {
  return new LabelError("limit_exceeded", message, "file");
}

export function hasPassword(): LabelError {
  return badFile("The workbook has a password. Save it without one.");
}

export function tooManyRows(): LabelError {
  return overLimit("The table has over 10,000 rows, which is the limit. Choose fewer rows, or split it.");
}

export function tooMuchText(): LabelError {
  return overLimit("The table holds over 25 million characters, which is the limit. Split it.");
}

/** A, B, … Z, AA. */
export function letterOf(index: number): string {
  return (index < 26 ? "" : letterOf(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

/** The rows of a table that hold something. It refuses to grow past the limits. */
export class Sheet {
  readonly rows: Row[] = [];
  #characters = 0;

  /** Past those where the header may be, rows that are not wanted count against no limit. */
  constructor(private readonly isWanted: (number: number) => boolean) {}

  add(row: Row): void {
    if (this.rows.length >= HEADER_SEARCH_ROWS && !this.isWanted(row.number)) return;
    const width = row.cells.findLastIndex(Boolean) + 1;
    if (width > MAX_COLUMNS)
      throw overLimit(`Row ${row.number} has over ${MAX_COLUMNS} columns, which is the limit.`);
    const cells = Array.from(row.cells.slice(0, width), (cell) => this.clean(cell ?? ""));
    while (cells.at(-1) === "") cells.pop();
    if (cells.length === 0 && !row.troubles) return;
    if (this.rows.length <= MAX_ROWS + 2 * HEADER_SEARCH_ROWS) this.rows.push({ ...row, cells });
    // Formulas may be filled down any distance. If they turn out to be data, those that were kept are too many.
    else if (!row.derived || cells.some((cell, at) => cell && !row.derived?.has(at))) throw tooManyRows();
  }

  /** The same text, whichever system saved it. */
  clean(cell: string): string {
    if ((this.#characters += cell.length) > MAX_CHARACTERS) throw tooMuchText();
    if (!/[^ -~]/.test(cell)) return cell.trim();
    return cell.toWellFormed().normalize("NFC").replaceAll("\0", "").replace(/\r\n?/g, "\n").trim();
  }
}
