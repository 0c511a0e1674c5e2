import { invalid } from "@/server/core/errors";
import { checkStorable } from "@/server/core/storable";
import { MAX_JSON_BYTES, readBody } from "./body";
import { KEY_PARAMETER } from "./query";

/** For other products' formats: the query's fields, and over them those of a JSON, URL-encoded or multipart body. */
export async function readFields(request: Request): Promise<Record<string, unknown>> {
  const bytes = await readBody(request, MAX_JSON_BYTES);
  const [type, text] = [request.headers.get("content-type") ?? "", bytes.toString().trim()];
  let body: object;
  try {
    if (type.startsWith("multipart/")) {
      body = Object.fromEntries(await new Response(bytes, { headers: { "content-type": type } }).formData());
    } else body = text.startsWith("{") ? JSON.parse(text) : Object.fromEntries(new URLSearchParams(text));
  } catch {
    throw invalid("body", "is neither JSON nor a form");
  }
  const { [KEY_PARAMETER]: _, ...fields } = {
    ...Object.fromEntries(new URL(request.url).searchParams),
    ...body,
  };
  checkStorable(fields);
  return fields;
}
