import { z } from "zod";
import { drawPage } from "@/label/document";
import { parseInput } from "@/server/core/errors";
import { id } from "@/server/core/schemas";
import { templateOrder } from "@/server/printing/orders/from-template";
import { preview } from "@/server/printing/orders/preview";
import { type Picture, toPicture } from "@/server/printing/rolls/picture";
import { surfaceOf } from "@/server/printing/rolls/surface";
import { templateFor } from "@/server/printing/templates/read";
import type { CallerContext } from "../http/context";
import { fromHubRequest, hubRequest } from "./hub-requests";

const withTape = hubRequest.extend({ tape_mm: z.literal([4, 6, 9, 12, 18, 24, 62]).default(12) });

async function requestOf(ctx: CallerContext, key: string | null, body: object): Promise<object> {
  if (key === null) {
    const { tape_mm, ...request } = parseInput(withTape, body);
    return { ...request, media: tape_mm === 62 ? "62" : `tze-${tape_mm === 4 ? 3.5 : tape_mm}` };
  }
  const { fields } = await templateFor(
    ctx.hub,
    ctx.caller,
    parseInput(z.object({ key: id }), { key }).key,
    "view",
  );
  return {
    template_id: key,
    data: Object.fromEntries(
      fields.map(({ name, label, ...field }) => [name, field.sample ?? field.default ?? label]),
    ),
  };
}

/** Label Printer Hub's two previews, which needed no printer: of a template's sample, and of a content type. */
export async function hubPreview(ctx: CallerContext, body: object): Promise<Picture | null> {
  const key = new URL(ctx.request.url).searchParams.get("key");
  if (key === null && !("content_type" in body)) return null;
  const order = await templateOrder(
    ctx.hub,
    ctx.caller,
    fromHubRequest(parseInput(hubRequest, await requestOf(ctx, key, body))),
    "preview",
  );
  const media = order.media ?? null;
  const { document } = order.content;
  // A free layout may be made for the wider head of the caller's own printer.
  const isFree = document.type === "template" && document.definition.layout === "free";
  const surface = isFree
    ? null
    : (surfaceOf("PT-P750W", media, false) ?? surfaceOf("QL-820NWB", media, false));
  return surface
    ? toPicture(await drawPage(order.content, 0, surface), surface)
    : preview(ctx.hub, ctx.caller, order);
}
