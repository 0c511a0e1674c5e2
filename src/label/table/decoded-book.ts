import { askDecoder } from "../files/decoder/ask";
import { type SheetCell, sheetList, sheetRows } from "../files/decoder/spreadsheet-messages";
import type { Archive } from "../files/archive";
import { BAD_FORMAT, type Book, setCell } from "./book";
import { NumberFormats } from "./number-formats";
import { readOdsView } from "./ods-view";
import { hasPassword, type Row } from "./sheet";

/** How the library spells the formats that follow the reader's settings, by their numbers. */
const LOCAL_FORMATS = new Map([
  ["m/d/yy", "14"],
  ["m/d/yy h:mm", "22"],
]);

/** An XLS workbook or, with its archive, an ODS one. The decoder's process reads the cells. */
export async function openDecoded(file: Uint8Array, locale?: string, ods?: Archive): Promise<Book> {
  const view = ods && (await readOdsView(ods));
  const list = await askDecoder(file, { ask: "sheet_list" }, sheetList);
  if (!list) throw hasPassword();
  const formats = new NumberFormats(locale);
  formats.from1904 = list.from1904;
  const sheets = list.sheets.map(({ name, hidden }, at) => ({
    name: (view?.sheets[at]?.name ?? name).slice(0, 100).toWellFormed(),
    hidden: view?.sheets[at]?.hidden ?? hidden,
  }));

  function show({ value, shown, format = "General", error }: SheetCell): string | { trouble: string } {
    if (error) return { trouble: `It shows the error ${String(value).slice(0, 20)}.` };
    if (shown !== undefined) return shown;
    if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
    const local = LOCAL_FORMATS.get(format);
    return formats.show(value, local ? formats.patternOf(local) : format) ?? { trouble: BAD_FORMAT };
  }

  return {
    sheets,
    active: view?.active ?? sheets[list.active]?.name,
    async read(name, take, enough) {
      const sheet = sheets.findIndex((one) => one.name === name);
      const { hiddenRows, hiddenColumns = [] } = view?.sheets[sheet] ?? {};
      for (let from = 0; ;) {
        const answer = await askDecoder(file, { ask: "sheet_rows", sheet, from }, sheetRows);
        for (const { number, hidden, cells } of answer.rows) {
          const row: Row = { number, cells: [], hidden: hidden || hiddenRows?.has(number - 1) };
          for (const cell of cells)
            setCell(
              row,
              cell.column,
              show(cell),
              cell.formula ?? (typeof cell.value === "boolean" ? "" : undefined),
            );
          take(row);
        }
        if (answer.next === null || enough?.()) {
          const columns = new Set([...answer.hiddenColumns, ...hiddenColumns]);
          return { merged: answer.merged, hiddenColumns: columns, totals: new Set() };
        }
        from = answer.next;
      }
    },
  };
}
