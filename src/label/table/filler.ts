import type { Row } from "./sheet";

const NOTHING = /^(0([.,]0+)?|FALSE)?$/;

function usedColumns({ cells, troubles }: Row): number[] {
  return [...cells.flatMap((cell, column) => (cell ? column : [])), ...(troubles?.keys() ?? [])];
}

function typedColumns(row: Row): number[] {
  return usedColumns(row).filter((column) => !row.derived?.has(column));
}

/**
 * The rows at the end that hold only formulas and check boxes, waiting for data. Formulas that go on in a column
 * that was typed into, as a series does, are data.
 */
export function fillerOf(rows: Row[]): Row[] {
  if (!rows.at(-1)?.derived) return [];
  const lastTyped = rows.findLast((row) => typedColumns(row).length > 0);
  const inputs = lastTyped ? typedColumns(lastTyped) : [];
  const goesOn = (row: Row, at: number): boolean =>
    !NOTHING.test(row.troubles?.get(at) ?? row.cells[at] ?? "");
  const lacksInput = (row: Row): boolean =>
    inputs.some((at) => !row.cells[at]) && !inputs.some((at) => goesOn(row, at));
  // A reference to an empty cell shows 0.
  const mirrorsNothing = (row: Row): boolean =>
    inputs.length === 0 && !row.troubles && row.cells.every((cell) => NOTHING.test(cell));
  const last = rows.findLastIndex((row) => !lacksInput(row) && !mirrorsNothing(row));
  return last < 0 ? [] : rows.slice(last + 1);
}
