import { z } from "zod";
import { invalid, parseInput } from "@/server/core/errors";
import { checkStorable } from "@/server/core/storable";

export const KEY_PARAMETER = "api_key";

const BOOLEANS = new Map([
  ["true", true],
  ["1", true],
  ["false", false],
  ["0", false],
]);

/** A query holds only text. Each value becomes the first of text, number and boolean that its field takes. */
export function queryInput(request: Request, shape: z.ZodRawShape): Record<string, unknown> {
  const input = new Map<string, unknown>();
  for (const [name, text] of new URL(request.url).searchParams) {
    if (name === KEY_PARAMETER || text === "") continue;
    if (input.has(name)) throw invalid(name.slice(0, 64), "is given twice");
    const field = Object.hasOwn(shape, name) ? shape[name] : undefined;
    const number = /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : undefined;
    const readings = [text, number, BOOLEANS.get(text.toLowerCase())].filter((value) => value !== undefined);
    input.set(name, readings.find((value) => field && z.safeParse(field, value).success) ?? number ?? text);
  }
  return Object.fromEntries(input);
}

export function parseQuery<Schema extends z.ZodObject>(request: Request, schema: Schema): z.output<Schema> {
  return parseFromUrl(schema, queryInput(request, schema.shape));
}

/** For the parameters of a path too. A procedure's input is checked by tRPC. */
export function parseFromUrl<Schema extends z.ZodObject>(schema: Schema, input: unknown): z.output<Schema> {
  checkStorable(input);
  return parseInput(schema, input);
}
