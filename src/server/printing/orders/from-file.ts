import { z } from "zod";
import type { Content } from "@/label/document";
import { isImage } from "@/label/files/formats";
import { imageOptions } from "@/label/files/image";
import { countPages, isPdf, pagesIn } from "@/label/files/pdf";
import { picture } from "../rolls/picture";
import { type Order, placement, printOptions, type Upload } from "./schemas";

export const imageQuery = placement
  .extend(printOptions.shape)
  .extend(imageOptions.shape)
  .extend({
    pages: z.string().max(1000).optional().describe("Of a PDF, such as `1-3,7,9-`. Left out: all."),
  });

export const imagePreviewQuery = imageQuery.extend({
  label: z.int().min(1).default(1).describe("Which of the chosen pages, counted from 1."),
});

export const imagePreview = picture.extend({ label_count: z.int().describe("Before copies.") });

export async function imageOrder(upload: Upload, query: z.infer<typeof imageQuery>): Promise<Order> {
  return {
    ...placement.strip().parse(query),
    options: printOptions.strip().parse(query),
    content: { document: await documentOf(upload, query), file: upload.bytes },
    request: query,
  };
}

async function documentOf(
  { bytes, name }: Upload,
  query: z.infer<typeof imageQuery>,
): Promise<Content["document"]> {
  const options = imageOptions.parse(query);
  const pdf = !isImage(bytes) && isPdf(bytes);
  const pages = pagesIn(query.pages, pdf ? await countPages(bytes) : 1);
  return pdf ? { type: "pdf", options, name, pages } : { type: "image", options, name };
}
