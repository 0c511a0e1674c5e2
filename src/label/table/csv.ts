import { finished } from "node:stream/promises";
import { setImmediate as yieldToOthers } from "node:timers/promises";
import { parse } from "csv-parse";
import { LENIENT } from "./separator";
import { badFile, LAST_ROW, overLimit, type Row, type Sheet, tooManyRows } from "./sheet";

const CHUNK = 4096;
const MAX_ROW_BYTES = 1024 * 1024;

/** Exports keep a spreadsheet from reading a value as a number or a formula: `="007"`, `'007`, or an unseen mark. */
const AS_FORMULA = /^="((?:[^"]|"")*)"$/;
const GUARD = /^(?:'(?=(?:0\d|\d{3})[\d ./-]*$|[=+@-].)|[\u200b\u200c\u2060](?=\d))/;
/** How a spreadsheet saves a number of twelve digits or more that has no format. */
const ROUNDED = /^\d(?:[.,]\d+)?E\+0?(?:1[1-9]|2\d)$/;

export interface SeparatedRows {
  separator: string;
  /** How many values a row has, the empty ones at its end included. */
  lengths: Map<number, number>;
}

export async function readCsv(
  [start = "", ...rest]: string[],
  sheet: Sheet,
  separatorOf: (text: string, hinted?: string) => string,
): Promise<SeparatedRows> {
  // A spreadsheet neither shows nor counts this line.
  const [hint = "", hinted] = /^"?sep=([^\r\n"])"?[;,\t ]*(?:\r\n?|\n)/i.exec(start) ?? [];
  const pieces = withoutFence([start.slice(hint.length), ...rest]);
  const separator = separatorOf(pieces[0] ?? "", hinted);

  const lengths = new Map<number, number>();
  const parser = parse({ ...LENIENT, delimiter: separator });
  const parsed = finished(parser).catch((error: unknown) => error);
  let [number, rowBytes] = [0, 0];
  const takeRows = (): void => {
    for (let cells: string[] | null; (cells = parser.read()); rowBytes = 0) {
      sheet.add(rowOf(++number, cells.map(withoutQuotes)));
      if (sheet.rows.at(-1)?.number === number) lengths.set(number, cells.length);
    }
  };
  for (const bytes of chunksOf(pieces)) {
    parser.write(bytes);
    takeRows();
    if (number > LAST_ROW) throw tooManyRows();
    if ((rowBytes += bytes.length) > MAX_ROW_BYTES)
      throw overLimit(`Row ${number + 1} is over 1 MB long. Look for a quote in it that is never closed.`);
    await yieldToOthers();
  }
  parser.end();
  await yieldToOthers();
  takeRows();
  if (await parsed) throw badFile(`Row ${number + 1} has a quote that is never closed.`);
  return { separator, lengths };
}

function* chunksOf(pieces: string[]): Generator<Buffer> {
  for (const text of pieces) {
    for (let at = 0, end = 0; at < text.length; at = end) {
      // The two halves of a character stay together.
      end = at + CHUNK + ((text.codePointAt(at + CHUNK - 1) ?? 0) > 0xffff ? 1 : 0);
      yield Buffer.from(text.slice(at, end));
    }
  }
}

function rowOf(number: number, values: string[]): Row {
  const row: Row = { number, cells: values };
  for (const [at, raw] of values.entries()) {
    const value = raw.trim();
    values[at] = AS_FORMULA.exec(value)?.[1]?.replaceAll('""', '"') ?? value.replace(GUARD, "");
    if (!ROUNDED.test(value)) continue;
    (row.troubles ??= new Map()).set(
      at,
      `A spreadsheet has rounded it to ${value.slice(0, 30)}, and its digits are lost. Send the workbook, or format the column as text and export it again.`,
    );
  }
  return row;
}

/** The parser leaves the quotes on a value that has spaces after them. */
function withoutQuotes(cell: string): string {
  return cell.endsWith(" ") ? (/^"([^"]*)" +$/.exec(cell)?.[1] ?? cell) : cell;
}

/** A table copied from a chat or a README comes with its code fence. */
function withoutFence(pieces: string[]): string[] {
  const opening = /^```\w*(?=[\r\n])/.exec(pieces[0] ?? "")?.[0];
  if (!opening) return pieces;
  const text = pieces.join("").trimEnd();
  return text.endsWith("```") ? [text.slice(opening.length, -3)] : pieces;
}
