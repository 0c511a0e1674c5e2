import type { Options } from "csv-parse";
import { parse } from "csv-parse/sync";
import type { Wanted } from "./columns";
import { guessHeader } from "./header";
import { badFile, HEADER_SEARCH_ROWS } from "./sheet";

export const SEPARATORS = { tab: "\t", semicolon: ";", comma: ",", pipe: "|" };

/** A quote inside a value, as in `5" disk`, is text. */
export const LENIENT: Options = {
  record_delimiter: ["\r\n", "\n", "\r"],
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
};

const SAMPLE_LENGTH = 16_384;
/** As it stands in a sentence or a number. */
const PUNCTUATION = /[,;] |(?<![\d,])\d+,\d+(?![\d,])/g;

/** What is to be read from a table. */
export interface Purpose {
  wanted: Wanted[];
  /** How many columns the template could fill, and the highest one that the caller chose by number. */
  fields: number;
  lastColumn: number;
}

/**
 * The one under which the header names the most fields, and then the one that splits the rows most evenly.
 * A table of one column gets the tab, so that commas in it stay text.
 */
export function findSeparator(text: string, purpose: Purpose, headless: boolean): string {
  const sample = text.slice(0, SAMPLE_LENGTH);
  const scored = Object.values(SEPARATORS)
    .filter((delimiter) => delimiter === SEPARATORS.tab || sample.includes(delimiter))
    .map((delimiter) => {
      const rows = parse(sample, {
        ...LENIENT,
        delimiter,
        skip_records_with_error: true,
        skip_records_with_empty_values: true,
        to: 2 * HEADER_SEARCH_ROWS,
      }).map((cells, number) => ({ number, cells }));
      const { header, matches } = guessHeader(rows, headless ? [] : purpose.wanted);
      const width = header?.cells.length ?? 0;
      const below = rows.slice(header?.number);
      const even = width > 1 ? below.filter(({ cells }) => cells.length === width).length / below.length : 0;
      return { delimiter, matches, even };
    });
  const unsplit = scored[0]?.matches ?? 0;
  const [best] = scored.sort((a, b) => b.matches - a.matches || b.even - a.even);
  if (!best || best.delimiter === SEPARATORS.tab) return SEPARATORS.tab;
  const hasColumns = best.matches > unsplit || purpose.lastColumn > 1;
  const list = !hasColumns && isList(sample, best.delimiter, headless && purpose.fields === 1);
  return list ? SEPARATORS.tab : best.delimiter;
}

/** `firstOnly`: of several columns all but the first would be dropped, and no header would show it. */
function isList(sample: string, delimiter: string, firstOnly: boolean): boolean {
  if (sample.includes(`"${delimiter}`) || sample.includes(`${delimiter}"`)) return false;
  const lines = sample
    .replace(/^.+(?:\r?\n){2}(?=.+\r?\n.)/, "")
    .split(/[\r\n]+/, 2 * HEADER_SEARCH_ROWS)
    .filter((line) => line.trim());
  const split = lines.filter((line) => line.includes(delimiter));
  const punctuates = split.every((line) => !line.replace(PUNCTUATION, "").includes(delimiter));
  const ragged = split.length < lines.length;
  if (punctuates && ragged) return true;
  if (!firstOnly) return false;
  if (punctuates ? !split.every((line) => /^[\d,]+$/.test(line.trim())) : split.length * 2 < lines.length)
    return true;
  if (!punctuates && !ragged) return false;
  throw badFile(
    `The "${delimiter}" in ${split[0]?.slice(0, 40).toWellFormed()} may separate columns or be part of the text. ` +
      "Choose it as the separator, or tab to keep each line whole.",
    "separator",
  );
}
