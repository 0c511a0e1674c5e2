import { z } from "zod";
import type { Label } from "@/bitmap/bitmap";
import { fieldsOf, fill, labelData } from "./fields";
import { imageOptions, renderImage } from "./image";
import { renderTemplate } from "./render-template";
import type { Surface } from "./surface";
import { templateDefinition } from "./template";

const TITLE_LENGTH = 80;

/** What a job prints. It is stored with the job, so every later release has to read it. */
export const labelDocument = z.discriminatedUnion("type", [
  z.object({ type: z.literal("template"), definition: templateDefinition, rows: z.array(labelData) }),
  z.object({ type: z.literal("image"), options: imageOptions, name: z.string().nullable() }),
]);

export interface Content {
  document: z.infer<typeof labelDocument>;
  file: Uint8Array<ArrayBuffer> | null;
}

/** Different labels, before copies. */
export function pageCount({ document }: Content): number {
  return document.type === "template" ? document.rows.length : 1;
}

export async function renderPage(
  { document, file }: Content,
  page: number,
  surface: Surface,
): Promise<Label> {
  if (document.type === "image") return renderImage(file ?? new Uint8Array(), document.options, surface);
  return renderTemplate(document.definition, document.rows[page] ?? {}, surface);
}

/** A few words that tell a person which job this is. */
export function titleOf({ document }: Content): string {
  const words =
    document.type === "image"
      ? (document.name ?? "Image")
      : fieldsOf(document.definition)
          .map(({ name }) => fill(`{{${name}}}`, document.rows[0] ?? {}).trim())
          .filter(Boolean)
          .join(" · ");
  return [...words.replace(/\s+/g, " ")].slice(0, TITLE_LENGTH).join("");
}
