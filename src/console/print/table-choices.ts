import { parseRanges } from "@/label/ranges";
import type { Inspection } from "@/server/printing/orders/from-table";
import type { Form } from "../ui/fields";
import type { Options } from "./options";
import type { Parts } from "./table-mapping";
import type { Reading } from "./table-reading";
import { type Query, type Upload, useAnswer, useChoices } from "./upload";

/** All that somebody has chosen for one table. */
export interface Choices {
  /** It goes before the page's template, and leaves that as it is. */
  template?: string;
  reading: Reading;
  /** People paste bare lists, so a first line that names no field is a label like the rest. */
  headerDoubted: boolean;
  fields: Map<string, Parts>;
  copiesColumn?: number;
  /** Such as `2-40,45`. Empty is all, and null is none. */
  rows: string | null;
  copies: string;
  options?: Options;
}

export function useTableChoices(upload: Upload): Form<Choices> {
  const { pasted } = upload;
  const reading = { sheet: "", header_row: "", encoding: "", separator: pasted ? "tab" : "" };
  return useChoices<Choices>(upload, {
    reading,
    headerDoubted: pasted,
    fields: new Map(),
    rows: "",
    copies: "1",
  });
}

function rangesIn(rows: string | null): ReturnType<typeof parseRanges> | Error {
  try {
    return rows === null ? [] : parseRanges(rows.trim() || "1-", "Rows to print");
  } catch (error) {
    return error instanceof Error ? error : [];
  }
}

/** The shortest range for the ticked ones among these rows. */
export function rangeOf(all: number[], ticked: Set<number>): string | null {
  const runs = all.flatMap((row, at) => {
    if (!ticked.has(row)) return [];
    const [starts, ends] = [!ticked.has(all[at - 1] ?? 0), !ticked.has(all[at + 1] ?? 0)];
    return starts ? `,${row}` : ends ? `-${row}` : [];
  });
  return runs.join("").slice(1) || null;
}

interface Listing extends ReturnType<typeof useAnswer<Inspection>> {
  ticked: Set<number>;
  /** Without a range the hub prints just these rows. */
  isWhole: boolean;
  badRange?: Error;
}

/**
 * Every row of the table, and those that the range takes. The hub is asked with the range only where that changes
 * what it reads: a table that it cannot read whole, or a range that ends on a row which it otherwise leaves out.
 */
export function useListing(upload: Upload, query: Query, rows: string | null): Listing {
  const whole = useAnswer<Inspection>("/api/tables/inspect", query, upload);
  const read = rangesIn(rows);
  const ranges = read instanceof Error ? [] : read;
  const known = new Map(whole.data?.rows.map((one) => [one.row, one]));
  const beyond =
    whole.error !== null || (whole.data !== undefined && ranges.some(([, last]) => last && !known.has(last)));
  const asked = beyond && Boolean(rows?.trim()) && ranges.length > 0;
  const part = useAnswer<Inspection>(
    "/api/tables/inspect",
    asked ? { ...query, rows: rows ?? "" } : {},
    upload,
    asked,
  );

  const more = (asked && part.data?.rows.filter(({ row }) => !known.has(row))) || [];
  const answer = asked && whole.error ? part : whole;
  const data = answer.data && {
    ...answer.data,
    rows: [...known.values(), ...more].sort((a, b) => a.row - b.row),
  };
  const ticked = data?.rows.filter(({ row }) =>
    ranges.some(([first, last = row]) => row >= first && row <= last),
  );
  return {
    ...{ data, error: answer.error, settled: whole.settled && (!asked || part.settled) },
    ticked: new Set(ticked?.map(({ row }) => row)),
    isWhole: more.length === 0,
    badRange: read instanceof Error ? read : undefined,
  };
}
