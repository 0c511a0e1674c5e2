import type { Archive } from "../files/archive";
import type { Attributes } from "../files/xml";
import { type Area, BAD_FORMAT, type Book, type Layout, NO_RESULT, setCell } from "./book";
import { MAX_COLUMNS, type Row } from "./sheet";
import { append, isOn, isShownText, linksOf, openWorkbook, unescaped, type Workbook } from "./workbook";

/** The day before day 1, given that spreadsheets count a 29 February 1900. */
const DAY_ZERO = Date.UTC(1899, 11, 30);
const DAY_MS = 86_400_000;

interface Cell {
  attributes: Attributes;
  value?: string;
  formula?: string;
}

export async function openXlsx(archive: Archive, locale?: string): Promise<Book> {
  const book = await openWorkbook(archive, locale);
  const partOf = (sheet: string): string => book.sheets.find(({ name }) => name === sheet)?.part ?? "";
  return { ...book, read: (sheet, take, enough) => readWorksheet(book, partOf(sheet), take, enough) };
}

async function readWorksheet(
  book: Workbook,
  part: string,
  take: (row: Row) => void,
  enough?: () => boolean,
): Promise<Layout> {
  const { archive, uncalculated } = book;
  const layout: Layout = { merged: [], hiddenColumns: new Set(), totals: new Set(), uncalculated };
  let row: Row = { number: 0, cells: [] };
  let cell: Cell = { attributes: {} };
  let [column, showsZeros] = [-1, true];

  function endCell(): void {
    const {
      attributes: { t: type = "n" },
      value,
      formula,
    } = cell;
    const blanked = !showsZeros && type === "n" && value === "0";
    setCell(row, column, blanked ? "" : show(book, cell), formula ?? (type === "b" ? "" : undefined));
    if (uncalculated && formula !== undefined)
      (row.results ??= new Map()).set(column, !!value && value !== "0");
  }

  await archive.read(part, {
    enough,
    open(name, attributes) {
      if (name === "row") {
        const number = /^\d{1,7}$/.test(attributes.r ?? "") ? Number(attributes.r) : row.number + 1;
        [row, column] = [{ number, cells: [], hidden: isHidden(attributes, attributes.ht) }, -1];
      } else if (name === "c") {
        cell = { attributes };
        column = columnOf(attributes.r) ?? column + 1;
      } else if (name === "f") cell.formula = "";
      else if (name === "v") cell.value ??= "";
      else if (name === "sheetView") showsZeros = isOn(attributes.showZeros ?? "1");
      else if (name === "mergeCell") append(layout.merged, areaOf(attributes.ref));
      else if (name === "col" && isHidden(attributes, attributes.width)) {
        const last = Math.min(Number(attributes.max), MAX_COLUMNS);
        for (let at = Math.max(1, Number(attributes.min)); at <= last; at++) layout.hiddenColumns.add(at - 1);
      }
    },
    text(text, path) {
      if (path.at(-1) === "f") cell.formula += text;
      else if (path.at(-1) === "v" || isShownText(path)) cell.value = (cell.value ?? "") + text;
    },
    close(name) {
      if (name === "c") endCell();
      if (name === "row") take(row);
    },
  });
  const tables = enough ? [] : (await linksOf(archive, part)).filter(({ type }) => type === "table");
  for (const table of new Set(tables.map((link) => link.part))) {
    await archive.read(table, {
      open: (name, { ref, totalsRowCount }) =>
        void (name === "table" && Number(totalsRowCount) > 0 && layout.totals.add(areaOf(ref).bottom)),
    });
  }
  return layout;
}

function isHidden({ hidden }: Attributes, size: string | undefined): boolean {
  return isOn(hidden) || parseFloat(size ?? "") === 0;
}

function columnOf(reference = ""): number | undefined {
  const letters = /^[A-Z]{1,3}/.exec(reference)?.[0];
  return letters
    ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1
    : undefined;
}

function areaOf(reference = ""): Area {
  const [, left, top = 0, right, bottom = 0] = /^([A-Z]+)(\d+):([A-Z]+)(\d+)$/.exec(reference) ?? [];
  return { top: Number(top), bottom: Number(bottom), left: columnOf(left) ?? 0, right: columnOf(right) ?? 0 };
}

function show(
  { strings, styles, formats }: Workbook,
  { attributes, value, formula }: Cell,
): string | { trouble: string } {
  const { t: type = "n", s: style = "0" } = attributes;
  const pattern = formats.patternOf(styles[Number(style)]);
  const formatted = (raw: string | number) => formats.show(raw, pattern) ?? { trouble: BAD_FORMAT };
  if (value !== undefined && (type === "str" || type === "inlineStr")) return formatted(unescaped(value));
  if (!value) return formula === undefined ? "" : { trouble: NO_RESULT };
  if (type === "s") {
    const text = strings[Number(value)];
    return text === undefined ? { trouble: "Its text is missing from the file." } : formatted(text);
  }
  if (type === "b") return isOn(value) ? "TRUE" : "FALSE";
  if (type === "e") return { trouble: `It shows the error ${value.slice(0, 20)}.` };

  const number = type === "d" ? serialOf(value, formats.from1904) : Number(value);
  return type === "d" && (Number.isNaN(number) || pattern === "General") ? value : formatted(number);
}

function serialOf(iso: string, from1904: boolean): number {
  const time = Date.parse(iso.includes("T") && !iso.endsWith("Z") ? `${iso}Z` : iso);
  return (time - (from1904 ? Date.UTC(1904, 0, 1) : DAY_ZERO)) / DAY_MS;
}
