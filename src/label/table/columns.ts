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

/** How many of the fields these cells name. */
export function fieldsNamed(cells: string[], wanted: Wanted[]): number {
  const names = new Set(cells.filter(Boolean).map(looseName));
  const named = wanted.flatMap(
    ({ name, label }) => [name, label].map(looseName).find((one) => names.has(one)) ?? [],
  );
  return new Set(named).size;
}
