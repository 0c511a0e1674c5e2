import { z } from "zod";
import { LabelError } from "../label-error";
import { takingTurns } from "../turns";
import type { Field } from "../template/fields";
import { MAX_VALUE_LENGTH } from "../template/placeholders";
import { columnsFor, columnsNamed, type Wanted } from "./columns";
import { joinCells, type Joined, readJoined } from "./joining";
import { inCell } from "./origin";
import { columnName, type Table } from "./read";
import { refuseDoubtful, refuseSeries } from "./row-range";
import { badFile, letterOf, MAX_CHARACTERS, type Row, tooMuchText } from "./sheet";

const MAX_COPIES = 100;
const COPIES: Wanted = { name: "copies", label: "copies" };

/** A column's name, its number counted from 1, or several as in `{{First}} {{2}}`. 0 is no column. */
export const columnChoice = z.union([z.int().min(0), z.string().min(1).max(1000)]);

type ColumnChoice = z.infer<typeof columnChoice>;

export interface Choices {
  mapping?: Record<string, ColumnChoice>;
  copies_column?: ColumnChoice;
}

/** The indexes of the columns that could be meant. Only a single one is of use. Null: none, on purpose. */
type Candidates = number[] | null;

export interface Mapping {
  /** One that is `joined` has its columns there, counted from 1. */
  fields: { field: Field; columns: Candidates; joined?: Joined }[];
  copies: Candidates;
  /** A hidden column that only its name points to. */
  hidden?: number;
}

/** What the caller chose, and for the rest the columns of the same name. Without a header they go in order. */
export function mapColumns(table: Table, fields: Field[], { mapping = {}, copies_column }: Choices): Mapping {
  const unknown = Object.keys(mapping).find((name) => !fields.some((field) => field.name === name));
  if (unknown !== undefined) throw badFile(`mapping: the template has no field ${unknown}`, "mapping");
  const isShown = (index: number): boolean => !table.hiddenColumns.has(index);
  const shown = [...table.header.keys()].filter(isShown);
  const shownNames = table.header.map((name, index) => (isShown(index) ? name : ""));
  let hidden: number | undefined;
  function named(wanted: Wanted): number[] {
    const visible = columnsFor(shownNames, wanted);
    if (visible.length > 0) return visible;
    const all = columnsFor(table.header, wanted);
    hidden ??= all[0];
    return all;
  }
  const mapped: Mapping["fields"] = fields.map((field, at) => {
    const choice = Object.hasOwn(mapping, field.name) ? mapping[field.name] : undefined;
    const joined = typeof choice === "string" && !table.header.includes(choice) && readJoined(choice);
    if (joined) return { field, columns: null, joined: located(table, joined) };
    if (choice !== undefined) return { field, columns: chosen(table, choice, "mapping") };
    if (table.headerRow === 0) return { field, columns: shown.slice(at, at + 1) };
    return { field, columns: named(field) };
  });
  const printed = new Set(mapped.flatMap(({ columns, joined }) => columns ?? indexesIn(joined)));
  const copies =
    copies_column === undefined
      ? named(COPIES).filter((index) => !printed.has(index))
      : chosen(table, copies_column, "copies_column");
  return { fields: mapped, copies, hidden };
}

const nameOrNumber = (column: string): ColumnChoice =>
  /^[1-9]\d{0,5}$/.test(column) ? Number(column) : column;

/** The columns that a choice names, before the table is read. */
export function columnsIn(choice: ColumnChoice): ColumnChoice[] {
  const joined = typeof choice === "string" && readJoined(choice);
  return joined ? joined.parts.map(({ column }) => nameOrNumber(column)) : [choice];
}

function located(table: Table, { parts, after }: Joined<string>): Joined {
  const numberOf = (column: string): number =>
    (onlyColumn(chosen(table, nameOrNumber(column), "mapping"), column, "mapping") ?? 0) + 1;
  return { parts: parts.map(({ before, column }) => ({ before, column: numberOf(column) })), after };
}

const indexesIn = (joined?: Joined): number[] => joined?.parts.map(({ column }) => column - 1) ?? [];

function chosen(table: Table, choice: ColumnChoice, option: string): Candidates {
  if (choice === 0) return null;
  const found = typeof choice === "string" ? columnsNamed(table.header, choice) : [choice - 1];
  if ((found[0] ?? Infinity) < table.header.length) return found;
  throw badFile(`${option}: the table has no column ${choice}. ${listOfColumns(table)}`, option);
}

function listOfColumns(table: Table): string {
  const names = table.header.slice(0, 20).map((_, index) => columnName(table, index));
  return `Its columns are ${names.join(", ")}${table.header.length > names.length ? " and more" : ""}.`;
}

function onlyColumn(candidates: Candidates, what: string, field: string): number | undefined {
  if (candidates && candidates.length > 1) {
    const letters = candidates.map(letterOf).join(" and ");
    throw badFile(`Columns ${letters} could each be ${what}. Rename one, or choose which it is.`, field);
  }
  return candidates?.[0];
}

export interface FilledRows {
  /** Without the rows that want no copies. */
  rows: { number: number; data: Record<string, string>; copies: number }[];
  /** The name of each field's column. */
  columns: Record<string, string>;
}

export async function fillRows(table: Table, mapping: Mapping, range?: string): Promise<FilledRows> {
  if (table.header.length === 0) throw badFile("The table is empty.");
  if (mapping.hidden !== undefined) {
    throw badFile(
      `Column ${letterOf(mapping.hidden)}, ${columnName(table, mapping.hidden)}, is hidden. ` +
        "Unhide it, or choose it or another in mapping or copies_column.",
      "mapping",
    );
  }
  const missing = mapping.fields.filter(
    ({ field, columns }) => !field.optional && field.default === null && columns?.length === 0,
  );
  if (missing[0]) {
    const names = missing.map(({ field }) => field.name).join(", ");
    const unnamed =
      table.headerRow > 0 && mapping.fields.every(({ columns, joined }) => !columns?.length && !joined);
    const doubt = unnamed
      ? ` If row ${table.headerRow} is a label and not column names, give header_row=0.`
      : "";
    throw badFile(
      `The table has no column for ${names}. ${listOfColumns(table)}${doubt}`,
      missing[0].field.name,
    );
  }
  const sources = mapping.fields.map(({ field, columns, joined }) => {
    const index = onlyColumn(columns, field.name, field.name);
    return {
      name: field.name,
      fallback: field.default ?? "",
      joined,
      indexes: index === undefined ? indexesIn(joined) : [index],
    };
  });
  const copiesAt = onlyColumn(mapping.copies, "the copies", "copies_column");

  const refuse = (row: Row, index: number, field: string, problem: string): never => {
    throw inCell(new LabelError("validation_error", problem, field), row.number, columnName(table, index));
  };
  function valueAt(row: Row, index: number | undefined, field: string): string {
    if (index === undefined) return "";
    const value = row.cells[index] ?? "";
    const tooLong =
      value.length > MAX_VALUE_LENGTH && `It has over ${MAX_VALUE_LENGTH} characters, which is the limit.`;
    const trouble = row.troubles?.get(index) ?? tooLong;
    return trouble ? refuse(row, index, field, trouble) : value;
  }
  function valueFor(
    row: Row,
    { name, fallback, joined, indexes: [first] }: (typeof sources)[number],
  ): string {
    if (first === undefined) return fallback;
    if (!joined) return valueAt(row, first, name);
    const value = joinCells(joined, (column) => valueAt(row, column - 1, name));
    if (value.length <= MAX_VALUE_LENGTH) return value;
    return refuse(row, first, name, `With the other columns it has over ${MAX_VALUE_LENGTH} characters.`);
  }
  function copiesOf(row: Row): number {
    const text = valueAt(row, copiesAt, "copies_column") || "1";
    const copies = Number(/^(\d+)(?:[.,]0{1,2})?$/.exec(text)?.[1]);
    if (copies <= MAX_COPIES) return copies;
    return refuse(
      row,
      copiesAt ?? 0,
      "copies_column",
      `Copies must be a whole number from 0 to ${MAX_COPIES}.`,
    );
  }

  if (range === undefined) {
    refuseDoubtful(table.rows);
    refuseSeries(
      table.rows,
      table.filler,
      sources.flatMap(({ indexes }) => indexes),
    );
  }
  let characters = 0;
  const [rows, turn] = [new Array<FilledRows["rows"][number]>(), takingTurns()];
  for (const row of table.rows) {
    const copies = copiesOf(row);
    if (copies === 0) continue;
    const data: Record<string, string> = Object.fromEntries(
      sources.map((source) => [source.name, valueFor(row, source)]),
    );
    for (const { name } of sources) characters += copies * (name.length + (data[name]?.length ?? 0));
    if (characters > MAX_CHARACTERS) throw tooMuchText();
    rows.push({ number: row.number, data, copies });
    await turn();
  }
  if (rows.length === 0) throw badFile("The table has no rows to print under its header.");
  const named = sources.flatMap(({ name, indexes }) =>
    indexes.length === 0 ? [] : [[name, indexes.map((index) => columnName(table, index)).join(" + ")]],
  );
  return { rows, columns: Object.fromEntries(named) };
}
