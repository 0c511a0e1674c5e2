import { finished } from "node:stream/promises";
import { setImmediate as yieldToOthers } from "node:timers/promises";
import { type Options, parse } from "csv-parse";
import { parse as parseNow } from "csv-parse/sync";
import { findHeader, type Wanted } from "./columns";
import { badFile, HEADER_SEARCH_ROWS, LAST_ROW, overLimit, type Row, Sheet, tooManyRows } from "./sheet";

export const SEPARATORS = { tab: "\t", semicolon: ";", comma: ",", pipe: "|" };

const SAMPLE_LENGTH = 16_384;
const CHUNK_BYTES = 4096;
const MAX_ROW_BYTES = 1024 * 1024;

/** A quote inside a value, as in `5" disk`, is text. */
const LENIENT: Options = {
  record_delimiter: ["\r\n", "\n", "\r"],
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
};

export interface SeparatedRows {
  rows: Row[];
  separator: string;
  /** How many values a row has, the empty ones at its end included. */
  lengths: Map<number, number>;
}

export async function readCsv(whole: string, wanted: Wanted[], given?: string): Promise<SeparatedRows> {
  // A spreadsheet neither shows nor counts this line.
  const [hint = "", hinted] = /^"?sep=([^\r\n"])"?[;,\t ]*(?:\r\n?|\n)/i.exec(whole) ?? [];
  const text = withoutFence(whole.slice(hint.length));
  const separator = given ?? hinted ?? findSeparator(text.slice(0, SAMPLE_LENGTH), wanted);

  const sheet = new Sheet();
  const lengths = new Map<number, number>();
  const parser = parse({ ...LENIENT, delimiter: separator });
  const parsed = finished(parser).catch((error: unknown) => error);
  let [number, rowBytes] = [0, 0];
  const takeRows = (): void => {
    for (let cells: string[] | null; (cells = parser.read()); rowBytes = 0) {
      sheet.add({ number: ++number, cells: cells.map(withoutQuotes) });
      if (sheet.rows.at(-1)?.number === number) lengths.set(number, cells.length);
    }
  };
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    parser.write(bytes.subarray(at, at + CHUNK_BYTES));
    takeRows();
    if (number > LAST_ROW) throw tooManyRows();
    if ((rowBytes += CHUNK_BYTES) > MAX_ROW_BYTES)
      throw overLimit(`Row ${number + 1} is over 1 MB long. Look for a quote in it that is never closed.`);
    await yieldToOthers();
  }
  parser.end();
  await yieldToOthers();
  takeRows();
  if (await parsed) throw badFile(`Row ${number + 1} has a quote that is never closed.`);
  return { rows: sheet.rows, separator, lengths };
}

/** The parser leaves the quotes on a value that has spaces after them. */
function withoutQuotes(cell: string): string {
  return cell.endsWith(" ") ? (/^"([^"]*)" +$/.exec(cell)?.[1] ?? cell) : cell;
}

/** A table copied from a chat or a README comes with its code fence. */
function withoutFence(text: string): string {
  const opening = /^```\w*(?=[\r\n])/.exec(text)?.[0];
  return opening && text.trimEnd().endsWith("```") ? text.trimEnd().slice(opening.length, -3) : text;
}

/**
 * The one under which the header names the most fields, and then the one that splits the rows most evenly.
 * A table of one column gets the tab, so that commas in it stay text.
 */
function findSeparator(sample: string, wanted: Wanted[]): string {
  const scored = Object.values(SEPARATORS)
    .filter((delimiter) => delimiter === SEPARATORS.tab || sample.includes(delimiter))
    .map((delimiter) => {
      const rows = parseNow(sample, {
        ...LENIENT,
        delimiter,
        skip_records_with_error: true,
        skip_records_with_empty_values: true,
        to: 2 * HEADER_SEARCH_ROWS,
      }).map((cells, number) => ({ number, cells }));
      const { header, matches } = findHeader(rows, wanted);
      const width = header?.cells.length ?? 0;
      const below = rows.slice(header?.number);
      const even = width > 1 ? below.filter(({ cells }) => cells.length === width).length / below.length : 0;
      return { delimiter, matches, even };
    });
  return scored.sort((a, b) => b.matches - a.matches || b.even - a.even)[0]?.delimiter ?? SEPARATORS.tab;
}
