import { HEADER_SEARCH_ROWS, type Row } from "./sheet";

/** A field, as far as a column's name can point to it. */
export interface Wanted {
  name: string;
  label: string;
}

/** `Primary ID`, `primary_id` and `primaryId` are one name. */
function looseName(name: string): string {
  const plain = name.slice(0, 200).normalize("NFKD").toLowerCase();
  return plain.replace(/[^\p{L}\p{N}]/gu, "") || plain.trim();
}

/** The indexes of the columns with this name. One spelled exactly so goes before the others. */
export function columnsNamed(header: string[], name: string): number[] {
  const where = (matches: (cell: string) => boolean): number[] =>
    header.flatMap((cell, index) => (cell && matches(cell) ? index : []));
  const [exact, loose] = [where((cell) => cell === name), looseName(name)];
  return exact.length > 0 ? exact : where((cell) => looseName(cell) === loose);
}

export function columnsFor(header: string[], { name, label }: Wanted): number[] {
  const named = columnsNamed(header, name);
  return named.length > 0 ? named : columnsNamed(header, label);
}

const filled = ({ cells }: Row): number => cells.filter(Boolean).length;

/** The row near the top that names the most fields. Where none does, the first that is as full as most are. */
export function findHeader(rows: Row[], wanted: Wanted[]): { header: Row | undefined; matches: number } {
  const top = rows.slice(0, HEADER_SEARCH_ROWS);
  const names = wanted.map(({ name, label }) => [looseName(name), looseName(label)]);
  const [best] = top
    .map((header) => {
      const cells = new Set(header.cells.filter(Boolean).map(looseName));
      return { header, matches: names.filter((both) => both.some((name) => cells.has(name))).length };
    })
    .sort((a, b) => b.matches - a.matches || filled(b.header) - filled(a.header));
  if (best?.matches) return best;
  const usual = top.map(filled).sort((a, b) => a - b)[Math.floor(top.length / 2)] ?? 0;
  return { header: top.find((row) => filled(row) >= usual), matches: 0 };
}
