import type { z } from "zod";
import type { CallerContext } from "../http/context";
import type { Order } from "../jobs/submit";
import { templateFor } from "../templates/read";
import type { printRequest } from "./schemas";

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
