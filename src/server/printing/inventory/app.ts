import { z } from "zod";
import { APPS } from "./app-ids";

export const appId = z.enum(APPS);
export type AppId = z.infer<typeof appId>;

export const lookup = z.strictObject({ app: appId, identifier: z.string().trim().min(1).max(500) });

/** A thing in an inventory, as the fields of the built-in templates. Any further field is there for others. */
export interface Item {
  id: string;
  name: string;
  /** Of its page in the app. */
  path: string;
  fields: { primary_id: string; secondary: string } & Record<string, string>;
}

/** Calls the app. An answer with one of the `missing` statuses is null; any other failure throws. */
export type Get = <Schema extends z.ZodType>(
  path: string,
  schema: Schema,
  missing?: number[],
) => Promise<z.output<Schema> | null>;

/** An inventory app. Each has one file, which holds all that is known of its API. */
export interface App {
  name: string;
  /** Null where it takes none. */
  headersFor: ((token: string) => Record<string, string>) | null;
  /** Takes what a person types, and what a scanner reads off the app's own labels. */
  find(get: Get, identifier: string): Promise<Item | null>;
  /** A cheap call that needs the token. */
  probe(get: Get): Promise<unknown>;
}

/** Text or a number that an app may leave out or send as null. */
export const loose = z
  .union([z.string(), z.number()])
  .nullish()
  .transform((value) => String(value ?? ""));

/** The path and query of a page's address, given whole or from its first slash on. Its host does not count. */
export function pageIn(identifier: string): { path: string; query: URLSearchParams } {
  const [, path = "", query] = /^(?:https?:\/\/[^/?#]*|(?=\/))([^?#]*)(\?[^#]*)?/i.exec(identifier) ?? [];
  return { path: path.replace(/\/+$/, ""), query: new URLSearchParams(query) };
}

/** One step of a path. A URL would resolve "." and ".." away, however they are encoded. */
export function step(text: string): string {
  return /^\.{1,2}$/.test(text) ? `%20${text}` : encodeURIComponent(text);
}
