import { invalid } from "@/server/core/errors";
import type { Upload } from "@/server/printing/orders/schemas";
import { MAX_UPLOAD_BYTES, readBody, tooLarge } from "./body";

/** Room for the boundaries and headers around a file of the largest size. */
const MULTIPART_OVERHEAD = 64 * 1024;

/** The request's body itself, or the one file in a multipart body. */
export async function readUpload(request: Request): Promise<Upload> {
  const type = request.headers.get("content-type") ?? "";
  const upload = /^multipart\/form-data/i.test(type)
    ? await onlyFile(await readBody(request, MAX_UPLOAD_BYTES + MULTIPART_OVERHEAD), type)
    : { bytes: await readBody(request, MAX_UPLOAD_BYTES), name: null };
  if (upload.bytes.length === 0)
    throw invalid("file", "is empty. Send it as the body, or as a multipart file.");
  return upload;
}

async function onlyFile(body: Buffer<ArrayBuffer>, type: string): Promise<Upload> {
  const form = await new Response(body, { headers: { "content-type": type } }).formData().catch(() => {
    throw invalid("body", "is not valid multipart data");
  });
  const [part, another] = [...form];
  const text = [...form].find(([, value]) => typeof value === "string");
  if (text) throw invalid(text[0].slice(0, 64), "is not a file. Options go in the query.");
  if (!part || typeof part[1] === "string" || another) throw invalid("file", "send exactly one");
  if (part[1].size > MAX_UPLOAD_BYTES) throw tooLarge(MAX_UPLOAD_BYTES);
  const name = part[1].name.toWellFormed().replace(/\p{Cc}/gu, "");
  return { bytes: new Uint8Array(await part[1].arrayBuffer()), name: name || null };
}
