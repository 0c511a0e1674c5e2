import { joined } from "@/label/turns";
import { HubError, invalid } from "@/server/core/errors";

const MEGABYTE = 1024 * 1024;
export const MAX_JSON_BYTES = MEGABYTE;
export const MAX_UPLOAD_BYTES = 25 * MEGABYTE;

/** Stops at the limit, and before the first byte if the request declares more. */
export async function readBody(request: Request, limit: number): Promise<Buffer<ArrayBuffer>> {
  const check = (bytes: number): void => {
    if (bytes > limit) throw tooLarge(limit);
  };
  check(Number(request.headers.get("content-length")));
  const chunks: Uint8Array[] = [];
  const reader = request.body?.getReader();
  for (let size = 0; reader;) {
    const { value } = await reader.read().catch(() => {
      throw invalid("body", "the connection closed before it was complete");
    });
    if (!value) break;
    check((size += value.length));
    chunks.push(value);
  }
  return joined(chunks);
}

export function tooLarge(limit: number): HubError {
  const megabytes = Math.floor(limit / MEGABYTE);
  return new HubError("payload_too_large", `The body is over the limit of ${megabytes} MB.`, {
    limit_bytes: megabytes * MEGABYTE,
  });
}

/** Whatever its content type, because `curl -d` calls JSON a form. An empty body is an empty object. */
export async function readJson(request: Request): Promise<Record<string, unknown>> {
  const bytes = await readBody(request, MAX_JSON_BYTES);
  let value: unknown;
  try {
    value = JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes).trim() || "{}");
  } catch {
    throw invalid("body", "is not JSON in UTF-8");
  }
  if (typeof value !== "object" || !value || Array.isArray(value))
    throw invalid("body", "must be a JSON object");
  return { ...value };
}
