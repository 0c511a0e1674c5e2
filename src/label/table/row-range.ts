import { parseRanges } from "../ranges";
import { badFile, type Row } from "./sheet";

const TOTAL = /^((grand |sub)?totals?|sum|summe|gesamt|totale|totaal):?$/i;
const UNIT = /^(\(\D{1,12}\)|\[\D{1,12}\]|[mck]?m|[mk]?g|ml|lbs?|oz|pcs|%|-+|\p{Sc}|EUR|USD|GBP)$/u;

/** The rows in a range. Without one that is all of them, unless the first or last may not be data. */
export function rowsIn(rows: Row[], range: string | undefined): Row[] {
  if (range === undefined) return allOf(rows);
  const parts = parseRanges(range, "rows");
  const chosen = rows.filter(({ number }) =>
    parts.some(([first, last = number]) => number >= first && number <= last),
  );
  if (chosen.length === 0) throw badFile("rows: the table has no data in those rows", "rows");
  return chosen;
}

function allOf(rows: Row[]): Row[] {
  const [first, last] = [rows[0], rows.at(-1)];
  if (!first || !last || rows.length < 3) return rows;
  const filled = ({ cells }: Row): string[] => cells.filter(Boolean);
  const isUnits = (row: Row): boolean =>
    filled(row).length > 0 && filled(row).every((cell) => UNIT.test(cell));
  const isTotal = (row: Row): boolean => filled(row).length > 1 && TOTAL.test(filled(row)[0] ?? "");
  const units = isUnits(first) && !rows.slice(1).some(isUnits);
  const total = isTotal(last) && !rows.slice(0, -1).some(isTotal);
  if (!units && !total) return rows;
  const doubt = units ? `Row ${first.number} looks like units` : `Row ${last.number} looks like a total`;
  throw badFile(
    `${doubt}, not like a label. Choose the rows to print: ` +
      `${first.number + Number(units)}-${last.number - Number(total)} without it, or ${first.number}- with it.`,
    "rows",
  );
}
