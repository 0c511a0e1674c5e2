import { dotted } from "@/label/template/paths";
import { HubError, invalid } from "@/server/core/errors";
import { checkStorable } from "@/server/core/storable";
import { MAX_JSON_BYTES, readBody } from "./body";
import { KEY_PARAMETER } from "./query";

/** One long value is cheap to parse. Millions of short ones are not. */
const MAX_VALUES = 500_000;
const SEPARATORS = Buffer.from(",[{&");

function requireFewValues(bytes: Buffer): void {
  let count = 0;
  for (const separator of SEPARATORS) {
    for (let at = bytes.indexOf(separator); at >= 0; at = bytes.indexOf(separator, at + 1)) {
      if (++count > MAX_VALUES)
        throw new HubError("payload_too_large", `The body is over the limit of ${MAX_VALUES} values.`);
    }
  }
}

/** `a[b]` becomes `a.b`, and the items of `a[]` become `a.0`, `a.1` and so on. */
function fieldsOf(form: Iterable<[string, unknown]>): Record<string, unknown> {
  const lengths = new Map<string, number>();
  return Object.fromEntries(
    Array.from(form, ([name, value]) => {
      if (!name.endsWith("[]")) return [dotted(name), value];
      const index = lengths.get(name) ?? 0;
      lengths.set(name, index + 1);
      return [dotted(name) + index, value];
    }),
  );
}

/**
 * For other products' formats: the query's fields, and over them those of a JSON, URL-encoded or multipart body.
 * Whatever is used of them has yet to pass `checkStorable`.
 */
export async function readRawFields(request: Request, limit: number): Promise<Record<string, unknown>> {
  const bytes = await readBody(request, limit);
  requireFewValues(bytes);
  const [type, text] = [request.headers.get("content-type") ?? "", bytes.toString().trim()];
  let body: object;
  try {
    if (type.startsWith("multipart/")) {
      body = fieldsOf(await new Response(bytes, { headers: { "content-type": type } }).formData());
    } else body = text.startsWith("{") ? JSON.parse(text) : fieldsOf(new URLSearchParams(text));
  } catch {
    throw invalid("body", "is neither JSON nor a form");
  }
  const { [KEY_PARAMETER]: _, ...fields } = { ...fieldsOf(new URL(request.url).searchParams), ...body };
  return fields;
}

export async function readFields(request: Request): Promise<Record<string, unknown>> {
  const fields = await readRawFields(request, MAX_JSON_BYTES);
  checkStorable(fields);
  return fields;
}
