import { isLabelError } from "../label-error";
import type { Wanted } from "./columns";
import { guessHeader } from "./header";
import { badFile, HEADER_SEARCH_ROWS, MAX_COLUMNS, MAX_ROWS, type Row, type Sheet } from "./sheet";

/** Rows by their number and columns by their index, both ends included. */
export interface Area {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

export interface Layout {
  merged: Area[];
  hiddenColumns: Set<number>;
  /** The rows that the file itself marks as a table's totals. */
  totals: Set<number>;
  /** Whether a formula's 0 may stand in for a result that was never worked out. */
  uncalculated?: boolean;
}

/** A workbook of any format. */
export interface Book {
  sheets: { name: string; hidden: boolean }[];
  /** The sheet that it was saved on. */
  active?: string;
  /** Hands over a sheet's rows, hidden ones too. With `enough` it may stop early, and the layout is incomplete. */
  read(sheet: string, take: (row: Row) => void, enough?: () => boolean): Promise<Layout>;
}

export const NO_RESULT = "Its formula has no saved result. Open the file in a spreadsheet and save it.";
export const BAD_FORMAT = "Its number format cannot be followed. Choose another, or make it text.";

const MAX_SHEETS_TRIED = 200;
const COLUMN_SUM = /^(?:SUM|SUBTOTAL)\((?:\d+[,;])?\$?([A-Z]+)\$?\d+:\$?\1\$?\d+\)$/;

/** `formula` is the cell's own, or empty for a check box: nobody typed either value. */
export function setCell(
  row: Row,
  column: number,
  shown: string | { trouble: string },
  formula?: string,
): void {
  if (formula !== undefined) (row.derived ??= new Set()).add(column);
  if (formula && COLUMN_SUM.test(formula)) row.sums = true;
  if (typeof shown !== "string") (row.troubles ??= new Map()).set(column, shown.trouble);
  else if (shown) row.cells[column] = shown;
}

/** The one that is named, or the one it was saved on, unless another matches the fields better. */
export async function chooseSheet(book: Book, asked: string | undefined, wanted: Wanted[]): Promise<string> {
  const visible = book.sheets.filter(({ hidden }) => !hidden).map(({ name }) => name);
  if (asked) {
    const named = book.sheets.find(({ name }) => name.trim().toLowerCase() === asked.toLowerCase());
    if (named) return named.name;
    throw badFile(`sheet: the workbook has no such sheet. It has ${visible.join(", ")}`, "sheet");
  }
  const [first, ...others] = visible.sort((a, b) => Number(b === book.active) - Number(a === book.active));
  if (first === undefined) throw badFile("The workbook shows no sheet.");
  if (others.length === 0) return first;
  let best = { name: first, matches: await matchesIn(book, first, wanted) };
  for (const name of others.slice(0, MAX_SHEETS_TRIED)) {
    // One name can be chance: a cover sheet may well say "Title".
    if (best.matches >= Math.min(2, wanted.length)) break;
    const matches = await matchesIn(book, name, wanted).catch((error: unknown) => {
      if (isLabelError(error) && error.code === "limit_exceeded") return -1;
      throw error;
    });
    if (matches > best.matches) best = { name, matches };
  }
  return best.name;
}

async function matchesIn(book: Book, sheet: string, wanted: Wanted[]): Promise<number> {
  const top: Row[] = [];
  const enough = (): boolean => top.length >= HEADER_SEARCH_ROWS;
  const take = (row: Row): void => {
    if (!enough() && !row.hidden && row.cells.length > 0)
      top.push({ ...row, cells: row.cells.slice(0, MAX_COLUMNS) });
  };
  await book.read(sheet, take, enough);
  return top.length > 0 ? guessHeader(top, wanted).matches : -1;
}

/** Fills `sheet` with the rows as the spreadsheet shows them: without those that are hidden or filtered out. */
export async function readShown(book: Book, name: string, sheet: Sheet): Promise<Layout> {
  const layout = await book.read(name, (row) => void (row.hidden || sheet.add(row)));
  if (layout.uncalculated) doubtZeros(sheet.rows);
  const covering = layout.merged.flatMap((area) => {
    const from = firstFrom(sheet.rows, area.top);
    return (sheet.rows[from]?.number ?? Infinity) <= area.bottom ? { area, from } : [];
  });
  // A merged cell still shows its value when the row that holds it is filtered out.
  const tops = new Map<number, Row>(sheet.rows.map((row) => [row.number, row]));
  const missing = new Set(covering.map(({ area }) => area.top).filter((top) => !tops.has(top)));
  if (missing.size > 0)
    await book.read(name, (row) => void (missing.has(row.number) && tops.set(row.number, row)));

  // Areas do not overlap, except in a file that was made to keep the hub busy.
  let budget = MAX_ROWS * MAX_COLUMNS;
  for (const { area, from } of covering) {
    const [top, right] = [tops.get(area.top), Math.min(area.right, MAX_COLUMNS - 1)];
    const [value = "", trouble] = [top?.cells[area.left], top?.troubles?.get(area.left)];
    let shownAt = area.left;
    while (shownAt < right && layout.hiddenColumns.has(shownAt)) shownAt++;
    for (let at = from, row; (row = sheet.rows[at]) && row.number <= area.bottom; at++) {
      if ((budget -= Math.max(1, right - area.left + 1)) < 0) throw new Error("Merged cells overlap");
      // What lies under a merged cell does not show.
      row.cells.fill("", area.left + 1, right + 1);
      if (shownAt > right || (!value && !trouble)) continue;
      while (row.cells.length < shownAt) row.cells.push("");
      row.cells[area.left] = row.cells[shownAt] = sheet.clean(value);
      if (trouble) setCell(row, shownAt, { trouble });
    }
  }
  return layout;
}

/** The index of the first row that has this number or a higher one. */
function firstFrom(rows: Row[], number: number): number {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((rows[middle]?.number ?? 0) < number) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Libraries that cannot calculate save 0 or nothing. That is believed only in a column that has real results. */
function doubtZeros(rows: Row[]): void {
  const calculated = new Set(
    rows.flatMap((row) => [...(row.results ?? [])].filter(([, real]) => real).map(([at]) => at)),
  );
  for (const row of rows)
    for (const [column] of row.results ?? [])
      if (!calculated.has(column)) setCell(row, column, { trouble: NO_RESULT });
}
