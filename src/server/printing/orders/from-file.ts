import { z } from "zod";
import { type Content, pageCount } from "@/label/document";
import { cropBox } from "@/label/files/crop";
import { isImage } from "@/label/files/formats";
import { imageOptions } from "@/label/files/image";
import { codeWarnings, kindOf, original, originalOf, toneWarnings } from "@/label/original";
import { countPages, isPdf, namedIn, pagesIn } from "@/label/files/pdf";
import { planOf } from "@/label/files/pdf-plan";
import { type Warning, warning } from "@/label/files/warnings";
import type { Caller } from "@/server/identity/caller/caller";
import type { Printing } from "../printing";
import { picture } from "../rolls/picture";
import { drawingFor, preview } from "./preview";
import { accepted, type Order, placement, printOptions, type Upload } from "./schemas";
import { submit } from "./submit";
import { choosePrinter, surfaceFor } from "./target";

/** Of a job's labels, so many are scanned before it is answered. */
const SCANNED_LABELS = 4;

export const imageQuery = placement
  .extend(printOptions.shape)
  .extend(imageOptions.shape)
  .extend({
    pages: z.string().max(1000).optional().describe("Of a PDF, such as `1-3,7,9-`. Left out: all."),
  });

export const imagePreviewQuery = imageQuery.extend({
  label: z.int().min(1).default(1).describe("Which of the labels, counted from 1."),
  original: z.boolean().default(false).describe("In JSON, also answer the page that the label comes from."),
});

const warnings = z.array(warning);

export const imageAccepted = accepted.extend({ warnings });

export const imagePreview = picture.extend({
  label_count: z.int().describe("Before copies."),
  warnings,
  file_kind: z
    .string()
    .describe("Equal for files of one size from one program, which a crop box is likely to suit."),
  original: original.optional(),
});

export type ImagePreview = z.infer<typeof imagePreview>;

type Query = z.infer<typeof imageQuery>;

export async function printFile(
  hub: Printing,
  caller: Caller,
  upload: Upload,
  query: Query,
): Promise<z.infer<typeof imageAccepted>> {
  const { order, warnings } = await imageOrder(upload, query);
  const first = Array.from({ length: Math.min(SCANNED_LABELS, pageCount(order.content)) }, (_, at) => at);
  // What keeps the labels from being scanned is for `submit` to judge: it may be answering a repeat.
  const lost = await scanned(hub, caller, order, first, "print").catch(() => []);
  return { ...(await submit(hub, caller, order)), warnings: [...warnings, ...lost] };
}

export async function previewFile(
  hub: Printing,
  caller: Caller,
  upload: Upload,
  { label, original: withOriginal, ...query }: z.infer<typeof imagePreviewQuery>,
): Promise<ImagePreview> {
  const { order, warnings } = await imageOrder(upload, query);
  return {
    ...(await preview(hub, caller, order, label - 1)),
    warnings: [...warnings, ...(await scanned(hub, caller, order, [label - 1], "view"))],
    file_kind: await kindOf(order.content),
    original: withOriginal ? await originalOf(order.content, label - 1) : undefined,
  };
}

async function scanned(
  hub: Printing,
  caller: Caller,
  order: Order,
  labels: number[],
  action: "view" | "print",
): Promise<Warning[]> {
  const surface =
    action === "view"
      ? (await drawingFor(hub, caller, order)).surface
      : surfaceFor(
          await choosePrinter(hub, caller, order.printer, action),
          order.media ?? null,
          order.options,
        );
  if (!surface) return [];
  const found = await toneWarnings(order.content, surface);
  for (const at of labels) found.push(...(await codeWarnings(order.content, at, surface)));
  return found;
}

export async function imageOrder(
  upload: Upload,
  query: Query,
): Promise<{ order: Order; warnings: Warning[] }> {
  const { document, warnings } = await documentOf(upload, query);
  const order = {
    ...placement.strip().parse(query),
    options: printOptions.strip().parse(query),
    content: { document, file: upload.bytes },
    request: query,
  };
  return { order, warnings };
}

async function documentOf(
  { bytes, name }: Upload,
  query: Query,
): Promise<{ document: Content["document"]; warnings: Warning[] }> {
  const options = imageOptions.parse(query);
  const pdf = !isImage(bytes) && isPdf(bytes);
  const pages = pagesIn(query.pages, pdf ? await countPages(bytes) : 1);
  if (pdf) {
    const { warnings, ...plan } = await planOf(bytes, pages, namedIn(query.pages), options);
    return { document: { type: "pdf", options, name, ...plan }, warnings };
  }
  const kept = cropBox(options, { width: 1, height: 1 });
  const cropped = { code: "cropped", message: "What lies outside the crop box is cropped away." };
  return {
    document: { type: "image", options, name },
    warnings: kept && kept.width * kept.height < 1 ? [cropped] : [],
  };
}
