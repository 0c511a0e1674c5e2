import type { z } from "zod";
import { imageOptions } from "@/label/image";
import type { CallerContext } from "../http/context";
import { parseQuery } from "../http/query";
import { readUpload } from "../http/upload";
import type { Order } from "../jobs/submit";
import { templateFor } from "../templates/read";
import { placement, printOptions, type printRequest } from "./schemas";

export async function templateOrder(
  { hub, caller }: CallerContext,
  request: z.infer<typeof printRequest>,
): Promise<Order> {
  const { template_id, data, ...rest } = request;
  const { key, media, definition } = await templateFor(hub, caller, template_id, "view");
  const document = { type: "template" as const, definition, rows: [data] };
  return {
    ...rest,
    media: rest.media ?? media ?? undefined,
    templateKey: key,
    content: { document, file: null },
    request,
  };
}

export const imageQuery = placement.extend(printOptions.shape).extend(imageOptions.shape);

export async function imageOrder({ request }: CallerContext): Promise<Order> {
  const query = parseQuery(request, imageQuery);
  const { bytes, name } = await readUpload(request);
  return {
    ...placement.strip().parse(query),
    options: printOptions.strip().parse(query),
    content: { document: { type: "image", options: imageOptions.parse(query), name }, file: bytes },
    request: query,
  };
}
