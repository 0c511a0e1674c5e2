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
import { fieldsOf, fill, labelData, patternsOf } from "./template/fields";
import { stamp, stampedOn } from "./template/stamp";
import { type TemplateDefinition, templateDefinition } from "./template/template";

const TITLE_LENGTH = 80;

/** What a job prints. It is stored with the job, so every later release has to read it. */
export const labelDocument = z.discriminatedUnion("type", [
  z.object({
    type: z.literal("template"),
    definition: templateDefinition,
    rows: z.array(labelData),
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
  if (document.type === "pdf") return document.pages.length;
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
    throw document.type === "pdf" ? onPage(error, document.pages[page] ?? 1) : error;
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

/** Its fields, or for a template without any, its fixed text. */
function titlePatterns(definition: TemplateDefinition): string[] {
  const fields = fieldsOf(definition).map(({ name }) => `{{${name}}}`);
  return fields.length > 0 ? fields : patternsOf(definition).filter((pattern) => !pattern.includes("{{"));
}

/** A few words that tell a person which job this is. */
export function titleOf({ document }: Content): string {
  if (document.type === "blank") return "Feed";
  const words =
    document.type !== "template"
      ? (document.name ?? (document.type === "pdf" ? "PDF" : "Image"))
      : titlePatterns(document.definition)
          .map((pattern) => fill(pattern, document.rows[0] ?? {}).trim())
          .filter(Boolean)
          .join(" · ");
  return [...words.replace(/\s+/g, " ")].slice(0, TITLE_LENGTH).join("");
}
