import { z } from "zod";
import { FgaError } from "@/fga/fga-error";
import { parseInput } from "@/server/core/errors";
import type { CallerContext } from "../http/context";

export const FGA_PATH = "/api/fga";

/** A request of one of the hub's admins. The ids are those in its path, or empty. */
export type Call = CallerContext & { storeId: string; modelId: string };

interface Description {
  /** As OpenFGA names it. */
  name: string;
  method: "GET" | "POST" | "DELETE";
  path: string;
  summary: string;
  status?: 201 | 204;
  /** The body of a POST, or else the query. */
  input: z.ZodObject;
}

export interface Operation extends Description {
  /** Answers with a body, or with a whole response. */
  run(call: Call, input: unknown): Promise<object | void>;
}

export function operation<Input extends z.ZodObject>(
  description: Description & { input: Input },
  run: (call: Call, input: z.output<Input>) => Promise<object | void>,
): Operation {
  const schema: Input = description.input;
  return { ...description, run: (call, input) => run(call, parseInput(schema, input)) };
}

/** OpenFGA reads null and the empty string as a field that was left out. */
export function optional<Schema extends z.ZodType>(schema: Schema) {
  return z.preprocess((value) => (value === null || value === "" ? undefined : value), schema.optional());
}

export const paging = {
  page_size: optional(z.int().describe("From 1 to 100. The default is 50.")),
  continuation_token: optional(z.string().max(5120)),
};

export function pageSize({ page_size = 50 }: { page_size?: number }): number {
  if (page_size >= 1 && page_size <= 100) return page_size;
  throw new FgaError("page_size_invalid", "page_size must be from 1 to 100.");
}

export function tokenOf(place: string | number): string {
  return Buffer.from(String(place)).toString("base64url");
}

/** What a token holds, which has to look like `form`. */
export function placeIn(token: string | undefined, form: RegExp): string | undefined {
  if (token === undefined) return undefined;
  const place = Buffer.from(token, "base64url").toString();
  if (form.test(place)) return place;
  throw new FgaError("invalid_continuation_token", "This continuation_token is not from this list.");
}

export function positionIn(token: string | undefined): number | undefined {
  const place = placeIn(token, /^\d{1,9}$/);
  return place === undefined ? undefined : Number(place);
}

/** Takes one row more than a page holds, which tells whether another follows. */
export function page<Row>(rows: Row[], size: number, placeOf: (row: Row) => string | number) {
  const last = rows.length > size ? rows[size - 1] : undefined;
  return { rows: rows.slice(0, size), continuation_token: last ? tokenOf(placeOf(last)) : "" };
}
