import { pageCount } from "@/label/document";
import { invalid, parseInput } from "@/server/core/errors";
import { checkStorable } from "@/server/core/storable";
import { requirePermissions } from "@/server/identity/caller/reach";
import { checkOrder } from "@/server/printing/orders/check";
import { imageOrder, imagePreviewQuery, imageQuery } from "@/server/printing/orders/from-file";
import { inspectionQuery, inspectTable, tableOrder, tableQuery } from "@/server/printing/orders/from-table";
import { templateOrder } from "@/server/printing/orders/from-template";
import { preview } from "@/server/printing/orders/preview";
import { printRequest } from "@/server/printing/orders/schemas";
import { submit } from "@/server/printing/orders/submit";
import { pngOf } from "@/server/printing/rolls/picture";
import { hubPreview } from "../compat/hub-preview";
import { guard, guarded } from "../door/guard";
import { readJson } from "../http/body";
import { parseQuery } from "../http/query";
import { pngResponse, route } from "../http/route";
import { readUpload } from "../http/upload";

export const previewAsPng = guarded("labels:preview", async (ctx) => {
  const { hub, caller } = ctx;
  const body = await readJson(ctx.request);
  checkStorable(body);
  const theirs = await hubPreview(ctx, body);
  if (theirs) return pngResponse(pngOf(theirs));
  const order = await templateOrder(hub, caller, parseInput(printRequest, body), "preview");
  return pngResponse(pngOf(await preview(hub, caller, order)));
});

export const printImage = guarded("labels:print", async ({ hub, caller, request }) => {
  const query = parseQuery(request, imageQuery);
  const order = await imageOrder(await readUpload(request), query);
  return Response.json(await submit(hub, caller, order), { status: 202 });
});

export const previewImage = guarded("labels:preview", async ({ hub, caller, request }) => {
  const { label, ...query } = parseQuery(request, imagePreviewQuery);
  const order = await imageOrder(await readUpload(request), query);
  const count = pageCount(order.content);
  if (label > count) throw invalid("label", `the file makes ${count}`);
  const picture = await preview(hub, caller, order, label - 1);
  return request.headers.get("accept")?.startsWith("application/json")
    ? Response.json({ ...picture, label_count: count })
    : pngResponse(pngOf(picture));
});

export const printTable = route(async (ctx) => {
  const { hub, request } = ctx;
  // A dry run needs the right to print, but does not count as a print request.
  const dry = /^(true|1)$/i.test(new URL(request.url).searchParams.get("dry_run") ?? "");
  const caller = await guard(ctx, dry ? "labels:preview" : "labels:print");
  requirePermissions(caller, "labels:print");
  const query = parseQuery(request, tableQuery);
  const { order, rows } = await tableOrder(hub, caller, () => readUpload(request), query);
  if (!dry) return Response.json(await submit(hub, caller, order), { status: 202 });
  return Response.json({ rows, label_count: (await checkOrder(hub, caller, order)).labelCount });
});

export const inspect = guarded("labels:preview", async ({ hub, caller, request }) => {
  const query = parseQuery(request, inspectionQuery);
  return Response.json(await inspectTable(hub, caller, () => readUpload(request), query));
});
