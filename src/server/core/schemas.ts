import { z } from "zod";

export const id = z.string().min(1).max(100);

export const byId = z.strictObject({ id });

export const time = z.iso.datetime();

/** A time from a caller. Without an offset it is UTC. */
export const givenTime = z.iso
  .datetime({ offset: true, local: true, error: "must be a time such as 2030-01-31T12:00:00Z" })
  .refine((text) => !Number.isNaN(parseTime(text).getTime()) && /^[12]/.test(text), "is out of range");

export function parseTime(text: string): Date {
  return new Date(/(Z|[+-]\d\d:\d\d)$/.test(text) ? text : `${text}Z`);
}

export function isoOf(date: Date | null | undefined): string | null {
  return date?.toISOString() ?? null;
}

export const name = z
  .string()
  .trim()
  .min(1, "must not be empty")
  .max(100)
  .regex(/^\P{Cc}*$/u, "must be one line of text");

/** Makes another service's text fit to store and to print. */
export function oneLine(text: string, length = 100): string {
  return text
    .slice(0, length)
    .toWellFormed()
    .replace(/\p{Cc}+/gu, " ");
}

export const slug = z
  .string()
  .max(64)
  .regex(/^[a-z0-9][a-z0-9_-]*$/, "must be lower-case letters, digits, - and _")
  .refine((text) => !z.guid().safeParse(text).success, "must not look like an id");

export const strings = z.array(z.string());

export function paging(usual: number) {
  return {
    limit: z.int().min(1).max(1000).default(usual),
    before: id.optional().describe("The id of the last row of the page before."),
  };
}

export interface Paging {
  limit: number;
  before?: string;
}

/** A page of a list that is short enough to be loaded whole. */
export function pageOf<Row extends { id: string }>(rows: Row[], { limit, before }: Paging): Row[] {
  const last = rows.findIndex((row) => row.id === before);
  return before && last < 0 ? [] : rows.slice(last + 1, last + 1 + limit);
}

export const DAY_MS = 24 * 60 * 60_000;

export function inDays(days: number): Date {
  return new Date(Date.now() + days * DAY_MS);
}

/** The id of a store or a model. */
export const ulidText = z
  .string()
  .regex(/^[0-7][0-9A-HJKMNP-TV-Z]{25}$/, "must be a ULID: 26 digits and capital letters");

export const maker = z
  .object({ name: z.string(), user_id: z.string().nullable(), api_key_id: z.string().nullable() })
  .nullable()
  .describe("Who made it. If that was a service key, `user_id` is the person who made that one.");

export function makerOf(
  row: Record<"makerName" | "makerUserId" | "makerKeyId", string | null>,
): z.infer<typeof maker> {
  return row.makerName === null
    ? null
    : { name: row.makerName, user_id: row.makerUserId, api_key_id: row.makerKeyId };
}
