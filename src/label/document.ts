import { z } from "zod";
import { blankBitmap, type Label, mirrored } from "@/bitmap/bitmap";
import { drawTemplate } from "./draw/draw-template";
import { drawImage, imageOptions } from "./files/image";
import { drawPdfPage } from "./files/pdf";
import { pdfPart } from "./files/pdf-plan";
import type { UploadedFace } from "./fonts/font-face";
import { isLabelError, onPage } from "./label-error";
import type { Surface } from "./surface";
import { inTable, tableOrigin } from "./table/origin";
import { labelData } from "./template/fields";
import { stamp, stampedOn } from "./template/stamp";
import { templateDefinition } from "./template/template";

/** What a job prints. It is stored with the job, so every later release has to read it. */
export const labelDocument = z.discriminatedUnion("type", [
  z.object({
    type: z.literal("template"),
    definition: templateDefinition,
    rows: z.array(labelData),
    /** The values as they were sent, where a sequence among them made the rows. */
    given: labelData.optional(),
    table: tableOrigin.optional(),
    stamp: stamp.optional(),
  }),
  z.object({ type: z.literal("blank") }),
  z.object({ type: z.literal("image"), options: imageOptions, name: z.string().nullable() }),
  z.object({
    type: z.literal("pdf"),
    options: imageOptions,
    name: z.string().nullable(),
    /** The page of each label, and its part of it. */
    pages: z.array(z.int()),
    parts: z.array(pdfPart).optional(),
  }),
  /** PWG raster or URF. */
  z.object({
    type: z.literal("raster"),
    options: imageOptions,
    name: z.string().nullable(),
    pages: z.array(z.int()),
  }),
]);

export interface Content {
  document: z.infer<typeof labelDocument>;
  file: Uint8Array<ArrayBuffer> | null;
  /** The uploaded fonts that a template is drawn with. */
  fonts?: UploadedFace[];
  /** Its serial numbers are only the likely ones, until it is stored. */
  unreserved?: true;
}

/** How many copies of a page differ from each other, by their serial numbers. */
export function variantsOf({ document }: Content): number {
  return (document.type === "template" && document.stamp?.copies) || 1;
}

/** Different labels, before copies. */
export function pageCount({ document }: Content): number {
  if ("pages" in document) return document.pages.length;
  return document.type === "template" ? document.rows.length : 1;
}

/** An error names the row of the table, or the page of the PDF. */
export async function drawPage(content: Content, page: number, surface: Surface, copy = 0): Promise<Label> {
  const { document } = content;
  try {
    const label = await draw(content, page, surface, copy);
    return surface.mirror ? { ...label, bitmap: mirrored(label.bitmap) } : label;
  } catch (error) {
    if (!isLabelError(error)) throw error;
    if (document.type === "template" && document.table) throw inTable(error, document.table, page);
    throw "pages" in document ? onPage(error, document.pages[page] ?? 1) : error;
  }
}

async function draw(
  { document, file, fonts }: Content,
  page: number,
  surface: Surface,
  copy: number,
): Promise<Label> {
  if (document.type === "blank") {
    const { printDots, minLines, feedScale } = surface;
    return { bitmap: blankBitmap(printDots, minLines * feedScale), direction: "across", feedScale };
  }
  if (document.type === "image") return drawImage(file ?? new Uint8Array(), document.options, surface);
  if (document.type === "raster") {
    const { drawRasterPage } = await import("./raster/draw");
    return drawRasterPage(file ?? new Uint8Array(), document.pages[page] ?? 1, document.options, surface);
  }
  if (document.type === "pdf")
    return drawPdfPage(
      file ?? new Uint8Array(),
      document.pages[page] ?? 1,
      document.options,
      surface,
      document.parts?.[page],
    );
  const stamped = document.stamp && stampedOn(document.stamp, page, copy);
  return drawTemplate(document.definition, document.rows[page] ?? {}, surface, { ...stamped, fonts });
}
