import { fieldsNamed, type Wanted } from "./columns";
import { badFile, HEADER_SEARCH_ROWS, type Row } from "./sheet";

const filled = ({ cells }: Row): number => cells.filter(Boolean).length;

function usualFill(rows: Row[]): number {
  return rows.map(filled).sort((a, b) => a - b)[Math.floor(rows.length / 2)] ?? 0;
}

/** Whether an empty row follows the one at this index. */
const isSetOff = (rows: Row[], at: number): boolean =>
  (rows[at + 1]?.number ?? 0) > (rows[at]?.number ?? 0) + 1;

/** The row near the top that names the most fields. Where none does, the first that is not a title. */
export function guessHeader(rows: Row[], wanted: Wanted[]): { header?: Row; matches: number; sure: boolean } {
  const top = rows.slice(0, HEADER_SEARCH_ROWS);
  const counts = top.map(({ cells }) => fieldsNamed(cells, wanted));
  const matches = Math.max(0, ...counts);
  if (matches === 0) return { ...firstUnderTitles(top), matches };
  const best = top.filter((_, at) => counts[at] === matches).sort((a, b) => filled(b) - filled(a));
  const header = best.find((row) => hasOnlyTitlesAbove(top, row, wanted));
  return { header: header ?? best[0], matches, sure: header !== undefined };
}

/** It asks rather than drop a row that may be a label. */
export function findHeader(rows: Row[], wanted: Wanted[]): Row | undefined {
  const { header, sure } = guessHeader(rows, wanted);
  if (sure || !header) return header;
  throw badFile(
    `Row ${header.number} may hold the column names, but what is above it may be labels. ` +
      "Choose the row with the column names (header_row), or 0 if every row is a label.",
    "header_row",
  );
}

function firstUnderTitles(top: Row[]): { header?: Row; sure: boolean } {
  const usual = usualFill(top);
  const full = top.findIndex((row) => filled(row) >= usual);
  // Narrow rows are titles down to an empty row. After it, only a lone cell is: a header may leave columns unnamed.
  const start = top.findLastIndex((_, at) => at < full && isSetOff(top, at)) + 1;
  const at = top.findIndex((row, index) => index >= start && filled(row) >= Math.min(2, usual));
  const header = top[at];
  if (!header) return { sure: true };
  const holdsNumbers = header.cells.some((cell) => /^[\d.,]+$/.test(cell));
  const mayBeDetails = filled(header) * 2 <= usual && !isSetOff(top, at) && header.cells[0]?.endsWith(":");
  return { header: mayBeDetails ? top[full] : header, sure: !mayBeDetails && (at === 0 || !holdsNumbers) };
}

function hasOnlyTitlesAbove(top: Row[], header: Row, wanted: Wanted[]): boolean {
  const at = top.indexOf(header);
  const [width, matches] = [filled(header), fieldsNamed(header.cells, wanted)];
  // In a list any value may happen to be a field's name.
  if (width === 1) return at === 0 || (at <= 2 && isSetOff(top, at - 1) && !isSetOff(top, at));
  const certain = matches >= Math.min(2, wanted.length);
  const gap = top.findLastIndex((_, index) => index < at && isSetOff(top, index));
  const rowsAreWide = matches > 1 || usualFill(top.slice(at + 1)) !== 1;
  return top.slice(0, at).every((row, index) => {
    if (index <= gap && (certain || gap === 0 || filled(row) < width)) return true;
    if (filled(row) === 1) return rowsAreWide;
    const shared = row.cells.filter((cell, column) => cell === header.cells[column]);
    const isUpperHalf = index === at - 1 && fieldsNamed(shared, wanted) === matches;
    const namesGroups = at === 1 && matches > 1 && filled(row) < width && !/\d/.test(row.cells.join(""));
    return (
      isUpperHalf ||
      namesGroups ||
      /^#\s|:$/.test(row.cells[0] ?? "") ||
      (certain && filled(row) * 2 <= width)
    );
  });
}
