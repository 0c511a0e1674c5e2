import { parseRanges } from "../ranges";
import { badFile, type Row } from "./sheet";

const TOTAL =
  /^((grand |sub)?totals?|sum|summe|gesamt|totale|totaal|(gesamt)?ergebnis|gesamtsumme|somme|suma|celkem|razem|итого|合計|合计):?$/i;
const UNIT = /^(\(\D{1,12}\)|\[\D{1,12}\]|[mck]?m|[mk]?g|ml|lbs?|oz|pcs|%|-+|\p{Sc}|EUR|USD|GBP)$/u;

/** Whether a row's number is in a range such as `2-40,45,50-`. Without a range every one is. */
export function rangeOf(range: string | undefined): (number: number) => boolean {
  if (range === undefined) return () => true;
  const parts = parseRanges(range, "rows");
  return (number) => parts.some(([first, last = number]) => number >= first && number <= last);
}

/** Without those that are no data, unless a part of the range ends on one of them. */
export function rowsIn(rows: Row[], noData: Set<number>, range: string | undefined): Row[] {
  const named = range !== undefined && parseRanges(range, "rows").some(([, last = 0]) => noData.has(last));
  const isChosen = rangeOf(range);
  const chosen = rows.filter(({ number }) => isChosen(number) && (named || !noData.has(number)));
  if (range !== undefined && chosen.length === 0)
    throw badFile("rows: the table has no data in those rows", "rows");
  return chosen;
}

/** Rows that were left out as filled down may be a series, if each would print something else in every field. */
export function refuseSeries(rows: Row[], filler: Row[], printed: number[]): void {
  const differs = (at: number): boolean =>
    new Set(filler.map(({ cells }) => cells[at])).size === filler.length;
  if (filler.length < 2 || printed.length === 0 || !printed.every(differs)) return;
  throw badFile(
    `From row ${filler[0]?.number} on there are only formulas. Choose the rows to print: ` +
      `${rows[0]?.number}-${rows.at(-1)?.number} without them, or ${rows[0]?.number}-${filler.at(-1)?.number} with them.`,
    "rows",
  );
}

/** Refuses where the first or last row may not be data. */
export function refuseDoubtful(rows: Row[]): void {
  const [first, last] = [rows[0], rows.at(-1)];
  if (!first || !last || rows.length < 3) return;
  const filled = ({ cells }: Row): string[] => cells.filter(Boolean);
  const isUnits = (row: Row): boolean =>
    filled(row).length > 0 && filled(row).every((cell) => UNIT.test(cell));
  const isTotal = (row: Row): boolean =>
    row.sums ?? (filled(row).length > 1 && TOTAL.test(filled(row)[0] ?? ""));
  const units = isUnits(first) && !rows.slice(1).some(isUnits);
  const total = isTotal(last) && !rows.slice(0, -1).some(isTotal);
  if (!units && !total) return;
  const doubt = units ? `Row ${first.number} looks like units` : `Row ${last.number} looks like a total`;
  throw badFile(
    `${doubt}, not like a label. Choose the rows to print: ` +
      `${first.number + Number(units)}-${last.number - Number(total)} without it, or ${first.number}- with it.`,
    "rows",
  );
}
