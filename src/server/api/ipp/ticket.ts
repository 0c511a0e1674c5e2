import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { z } from "zod";
import { isImage } from "@/label/files/formats";
import { isPdf } from "@/label/files/pdf";
import { isRaster } from "@/label/raster/read";
import { maskKeys } from "@/server/core/key-format";
import { oneLine } from "@/server/core/schemas";
import { MAX_UPLOAD_BYTES, tooLarge } from "../http/body";
import { type Attributes, Tag } from "./codec";
import { IppError, Status } from "./status";
import { isTrue, numbersIn, stringsIn, unsupported } from "./values";

export const FORMATS = ["application/pdf", "image/jpeg", "image/pwg-raster", "image/urf"];
export const UNKNOWN_FORMAT = "application/octet-stream";
export const MAX_COPIES = 100;
const MAX_RANGES = 200;

/** A page's own size decides how it lies on the roll, so most of these have only to be allowed. */
export const JOB_TEMPLATE = [
  "copies",
  "finishings",
  "media",
  "media-col",
  "orientation-requested",
  "output-bin",
  "page-ranges",
  "print-color-mode",
  "print-content-optimize",
  "print-quality",
  "print-rendering-intent",
  "printer-resolution",
  "sides",
];

/** How a job is to print. It is stored from Create-Job until the document comes. */
export const ticket = z.object({
  name: z.string().nullable().default(null),
  copies: z.int().default(1),
  dither: z.boolean().default(false),
  ranges: z.array(z.tuple([z.int(), z.int()])).default([]),
});

export type Ticket = z.infer<typeof ticket>;

function refusal(status: number, message: string, from: Attributes, name: string): IppError {
  return new IppError(status, message, new Map([[name, from.get(name) ?? []]]));
}

export function nameIn(operation: Attributes): string | null {
  const [name] = [...stringsIn(operation, "job-name"), ...stringsIn(operation, "document-name")];
  return (name && oneLine(maskKeys(name), 255).trim()) || null;
}

export function ticketOf(operation: Attributes, job: Attributes): { ticket: Ticket; ignored: Attributes } {
  const [copies = job.has("copies") ? 0 : 1] = numbersIn(job, "copies");
  if (copies < 1 || copies > MAX_COPIES)
    throw refusal(Status.attributesNotSupported, `Ask for 1 to ${MAX_COPIES} copies.`, job, "copies");
  const ranges = (job.get("page-ranges") ?? []).map(({ tag, data }): [number, number] =>
    tag === Tag.range && Buffer.isBuffer(data) ? [data.readInt32BE(0), data.readInt32BE(4)] : [0, 0],
  );
  if (ranges.length > MAX_RANGES || ranges.some(([from, to]) => from < 1 || to < from))
    throw refusal(Status.attributesNotSupported, "The page ranges are not valid.", job, "page-ranges");

  const ignored = new Map(
    [...job.keys()].filter((name) => !JOB_TEMPLATE.includes(name)).map((name) => [name, unsupported]),
  );
  if (ignored.size > 0 && isTrue(operation, "ipp-attribute-fidelity"))
    throw new IppError(
      Status.attributesNotSupported,
      "The printer cannot do all that the job insists on.",
      ignored,
    );
  const dither = stringsIn(job, "print-content-optimize").includes("photo");
  return { ticket: { name: nameIn(operation), copies, dither, ranges }, ignored };
}

const WRONG_FORMAT = "Send PDF, JPEG, PWG raster or URF.";

export function checkFormat(operation: Attributes): { isPacked: boolean } {
  const [format = UNKNOWN_FORMAT] = stringsIn(operation, "document-format");
  if (![UNKNOWN_FORMAT, ...FORMATS].includes(format.toLowerCase()))
    throw refusal(Status.formatNotSupported, WRONG_FORMAT, operation, "document-format");
  const [compression = "none"] = stringsIn(operation, "compression");
  if (!["none", "gzip"].includes(compression))
    throw refusal(
      Status.compressionNotSupported,
      "Compress with gzip, or not at all.",
      operation,
      "compression",
    );
  return { isPacked: compression === "gzip" };
}

/** Its content says what it is, whatever it was called. */
export async function documentOf(
  operation: Attributes,
  sent: Buffer<ArrayBuffer>,
): Promise<Buffer<ArrayBuffer>> {
  if (sent.length === 0) throw new IppError(Status.badRequest, "The request has no document.");
  const bytes = !checkFormat(operation).isPacked
    ? sent
    : await promisify(gunzip)(sent, { maxOutputLength: MAX_UPLOAD_BYTES }).catch((error: unknown) => {
        if (error instanceof RangeError) throw tooLarge(MAX_UPLOAD_BYTES);
        throw new IppError(Status.compressionError, "The compressed document is damaged or cut short.");
      });
  if (isRaster(bytes) || isImage(bytes)) return bytes;
  if (!isPdf(bytes)) throw new IppError(Status.formatNotSupported, WRONG_FORMAT);
  // A PDF reader would mend it, and print the part that came.
  if (bytes.includes("%%EOF", Math.max(0, bytes.length - 2048))) return bytes;
  throw new IppError(Status.formatError, "The PDF is cut short.");
}
