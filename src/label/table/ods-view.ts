import type { Archive } from "../files/archive";
import { hasPassword, LAST_ROW, MAX_COLUMNS, overLimit } from "./sheet";

interface SheetView {
  name: string;
  hidden: boolean;
  /** Counted from 0. */
  hiddenRows: Set<number>;
  hiddenColumns: Set<number>;
}

const MAX_SHEETS = 5000;

/** What an ODS file hides, and the sheet that it was saved on. The library that reads its cells tells neither. */
export async function readOdsView(archive: Archive): Promise<{ sheets: SheetView[]; active?: string }> {
  await archive.read("META-INF/manifest.xml", {
    open(name) {
      if (name === "encryption-data") throw hasPassword();
    },
  });
  const sheets: SheetView[] = [];
  const hiddenStyles = new Set<string | undefined>();
  let style: string | undefined;
  let [row, column] = [0, 0];
  // Rows that are hidden together at a sheet's end are empty ones, and go on to the last there is.
  let pending: { from: number; count: number } | undefined;
  let budget = 2 * LAST_ROW;
  await archive.read("content.xml", {
    open(name, attributes, path) {
      const sheet = sheets.at(-1);
      const hidden = (attributes["table:visibility"] ?? "visible") !== "visible";
      if (name === "style") style = attributes["style:name"];
      else if (name === "table-properties" && attributes["table:display"] === "false")
        hiddenStyles.add(style);
      else if (name === "table" && path.at(-1) === "spreadsheet") {
        [row, column] = [0, 0];
        const view = {
          name: attributes["table:name"] ?? "",
          hidden: hiddenStyles.has(attributes["table:style-name"]),
        };
        if (sheets.push({ ...view, hiddenRows: new Set(), hiddenColumns: new Set() }) > MAX_SHEETS)
          throw overLimit(`The workbook has over ${MAX_SHEETS} sheets, which is the limit.`);
      } else if (name === "table-column") {
        const end = column + repeats(attributes["table:number-columns-repeated"]);
        for (let at = column; hidden && at < Math.min(end, MAX_COLUMNS); at++) sheet?.hiddenColumns.add(at);
        column = end;
      } else if (name === "table-row") {
        const count = repeats(attributes["table:number-rows-repeated"]);
        pending = hidden ? { from: row, count } : undefined;
        row += count;
      } else if (pending && (name === "p" || attributes["office:value-type"])) {
        if ((budget -= pending.count) < 0)
          throw overLimit("The workbook hides over two million rows, which is the limit.");
        for (let at = 0; at < pending.count; at++) sheet?.hiddenRows.add(pending.from + at);
        pending = undefined;
      }
    },
  });

  let [setting, active]: (string | undefined)[] = [];
  if (archive.has("settings.xml")) {
    await archive.read("settings.xml", {
      open: (_, attributes) => void (setting = attributes["config:name"]),
      text: (text) => void (setting === "ActiveTable" && (active ??= text)),
    });
  }
  return { sheets, active };
}

function repeats(attribute: string | undefined): number {
  return Math.max(1, parseInt(attribute ?? "") || 1);
}
