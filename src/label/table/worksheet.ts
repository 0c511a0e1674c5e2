import type { Attributes } from "./archive";
import { MAX_COLUMNS, MAX_ROWS, overLimit, type Row, Sheet } from "./sheet";
import { append, isOn, isShownText, unescaped, type Workbook } from "./workbook";

/** The day before day 1, given that spreadsheets count a 29 February 1900. */
const DAY_ZERO = Date.UTC(1899, 11, 30);
const DAY_MS = 86_400_000;

interface Cell {
  attributes: Attributes;
  value: string | undefined;
  formula: boolean;
}

/** The rows as the spreadsheet shows them: without those that are hidden or filtered out. */
export async function readWorksheet(book: Workbook, part: string): Promise<Row[]> {
  const sheet = new Sheet();
  const merged: string[] = [];
  let row: Row = { number: 0, cells: [] };
  let cell: Cell = { attributes: {}, value: undefined, formula: false };
  let [column, hidden] = [-1, false];

  function endCell(): void {
    const shown = show(book, cell);
    if (shown === "") return;
    if (column >= MAX_COLUMNS)
      throw overLimit(`Row ${row.number} has over ${MAX_COLUMNS} columns, which is the limit.`);
    if (typeof shown === "string") row.cells[column] = shown;
    else (row.troubles ??= new Map()).set(column, shown.trouble);
  }

  await book.archive.read(part, {
    open(name, attributes) {
      if (name === "row") {
        const number = /^\d{1,7}$/.test(attributes.r ?? "") ? Number(attributes.r) : row.number + 1;
        [row, column, hidden] = [{ number, cells: [] }, -1, isOn(attributes.hidden)];
      } else if (name === "c") {
        cell = { attributes, value: undefined, formula: false };
        column = columnOf(attributes.r) ?? column + 1;
      } else if (name === "f") cell.formula = true;
      else if (name === "mergeCell") append(merged, attributes.ref ?? "");
    },
    text(text, path) {
      if (path.at(-1) === "v" || isShownText(path)) cell.value = (cell.value ?? "") + text;
    },
    close(name) {
      if (hidden) return;
      if (name === "c") endCell();
      if (name === "row") sheet.add(row);
    },
  });
  fillMerged(sheet, merged);
  return sheet.rows;
}

function columnOf(reference = ""): number | undefined {
  const letters = /^[A-Z]{1,3}/.exec(reference)?.[0];
  return letters
    ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1
    : undefined;
}

function show(
  { strings, styles, formats }: Workbook,
  { attributes, value, formula }: Cell,
): string | { trouble: string } {
  const { t: type = "n", s: style = "0" } = attributes;
  if (type === "str" || type === "inlineStr") return unescaped(value ?? "");
  if (value === undefined)
    return formula
      ? { trouble: "Its formula has no saved result. Open the file in a spreadsheet and save it." }
      : "";
  if (type === "s") return strings[Number(value)] ?? { trouble: "Its text is missing from the file." };
  if (type === "b") return isOn(value) ? "TRUE" : "FALSE";
  if (type === "e") return { trouble: `It shows the error ${value.slice(0, 20)}.` };

  const number = type === "d" ? serialOf(value, formats.from1904) : Number(value);
  const formatId = styles[Number(style)];
  if (type === "d" && (Number.isNaN(number) || !Number(formatId))) return value;
  const shown = Number.isFinite(number) ? formats.show(number, formatId) : null;
  return shown ?? { trouble: "Its number format cannot be followed. Choose another, or make it text." };
}

function serialOf(iso: string, from1904: boolean): number {
  const time = Date.parse(iso.includes("T") && !iso.endsWith("Z") ? `${iso}Z` : iso);
  return (time - (from1904 ? Date.UTC(1904, 0, 1) : DAY_ZERO)) / DAY_MS;
}

/** A cell that is merged down over several rows belongs to each of them. */
function fillMerged(sheet: Sheet, ranges: string[]): void {
  const indexes = new Map(sheet.rows.map(({ number }, index) => [number, index]));
  // Ranges do not overlap, except in a file that was made to keep the hub busy.
  let budget = MAX_ROWS * MAX_COLUMNS;
  for (const range of ranges) {
    const [, first, last] = /^[A-Z]+(\d+):[A-Z]+(\d+)$/.exec(range) ?? [];
    const [column, top] = [columnOf(range) ?? 0, indexes.get(Number(first)) ?? -1];
    const value = sheet.rows[top]?.cells[column];
    for (let at = top + 1, row; value && (row = sheet.rows[at]) && row.number <= Number(last); at++) {
      if (budget-- === 0) throw new Error("Merged cells overlap");
      while (row.cells.length < column) row.cells.push("");
      row.cells[column] ||= sheet.clean(value);
    }
  }
}
