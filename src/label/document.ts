import { z } from "zod";
import type { Label } from "@/bitmap/bitmap";
import { fieldsOf, fill, labelData } from "./fields";
import { imageOptions, renderImage } from "./image";
import { isLabelError, LabelError } from "./label-error";
import { renderPdfPage } from "./pdf";
import { renderTemplate } from "./render-template";
import type { Surface } from "./surface";
import { inTable, tableOrigin } from "./table/origin";
import { templateDefinition } from "./template";

const TITLE_LENGTH = 80;

/** What a job prints. It is stored with the job, so every later release has to read it. */
export const labelDocument = z.discriminatedUnion("type", [
  z.object({
    type: z.literal("template"),
    definition: templateDefinition,
    rows: z.array(labelData),
    table: tableOrigin.optional(),
  }),
  z.object({ type: z.literal("image"), options: imageOptions, name: z.string().nullable() }),
  z.object({
    type: z.literal("pdf"),
    options: imageOptions,
    name: z.string().nullable(),
    pages: z.array(z.int()),
  }),
]);

export interface Content {
  document: z.infer<typeof labelDocument>;
  file: Uint8Array<ArrayBuffer> | null;
}

/** Different labels, before copies. */
export function pageCount({ document }: Content): number {
  if (document.type === "pdf") return document.pages.length;
  return document.type === "template" ? document.rows.length : 1;
}

/** An error names the row of the table, or the page of the PDF. */
export async function renderPage(content: Content, page: number, surface: Surface): Promise<Label> {
  const { document } = content;
  try {
    return await draw(content, page, surface);
  } catch (error) {
    if (!isLabelError(error)) throw error;
    if (document.type === "template" && document.table) throw inTable(error, document.table, page);
    if (document.type !== "pdf") throw error;
    const place = { page: document.pages[page] ?? 1 };
    throw Object.assign(new LabelError(error.code, `Page ${place.page}: ${error.message}`, error.field), {
      place,
    });
  }
}

async function draw({ document, file }: Content, page: number, surface: Surface): Promise<Label> {
  if (document.type === "image") return renderImage(file ?? new Uint8Array(), document.options, surface);
  if (document.type === "pdf")
    return renderPdfPage(file ?? new Uint8Array(), document.pages[page] ?? 1, document.options, surface);
  return renderTemplate(document.definition, document.rows[page] ?? {}, surface);
}

/** A few words that tell a person which job this is. */
export function titleOf({ document }: Content): string {
  const words =
    document.type !== "template"
      ? (document.name ?? (document.type === "pdf" ? "PDF" : "Image"))
      : fieldsOf(document.definition)
          .map(({ name }) => fill(`{{${name}}}`, document.rows[0] ?? {}).trim())
          .filter(Boolean)
          .join(" · ");
  return [...words.replace(/\s+/g, " ")].slice(0, TITLE_LENGTH).join("");
}
