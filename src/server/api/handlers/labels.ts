import { pageCount } from "@/label/document";
import { guard, requirePermissions } from "../door/guard";
import { hubPreview } from "../compat/hub-preview";
import { invalid, parseInput } from "@/server/core/errors";
import { checkStorable, readJson } from "../http/body";
import { parseQuery } from "../http/query";
import { pngResponse, route } from "../http/route";
import { checkOrder } from "@/server/printing/orders/check";
import { submit } from "@/server/printing/orders/submit";
import { imageOrder, imagePreviewQuery, imageQuery } from "@/server/printing/orders/from-file";
import { templateOrder } from "@/server/printing/orders/from-template";
import { pngOf } from "@/server/printing/rolls/picture";
import { preview } from "@/server/printing/orders/preview";
import { printRequest } from "@/server/printing/orders/schemas";
import { inspectionQuery, inspectTable, tableOrder, tableQuery } from "@/server/printing/orders/from-table";

export const previewAsPng = route(async (anyone) => {
  const ctx = { ...anyone, caller: await guard(anyone, "labels:preview") };
  const body = await readJson(ctx.request);
  checkStorable(body);
  const picture =
    (await hubPreview(ctx, body)) ??
    (await preview(ctx, await templateOrder(ctx, parseInput(printRequest, body), "preview")));
  return pngResponse(pngOf(picture));
});

export const printImage = route(async (anyone) => {
  const ctx = { ...anyone, caller: await guard(anyone, "labels:print") };
  return Response.json(await submit(ctx, await imageOrder(ctx, parseQuery(ctx.request, imageQuery))), {
    status: 202,
  });
});

export const previewImage = route(async (anyone) => {
  const ctx = { ...anyone, caller: await guard(anyone, "labels:preview") };
  const { label, ...query } = parseQuery(ctx.request, imagePreviewQuery);
  const order = await imageOrder(ctx, query);
  const count = pageCount(order.content);
  if (label > count) throw invalid("label", `the file makes ${count}`);
  const picture = await preview(ctx, order, label - 1);
  return ctx.request.headers.get("accept")?.startsWith("application/json")
    ? Response.json({ ...picture, label_count: count })
    : pngResponse(pngOf(picture));
});

export const printTable = route(async (anyone) => {
  // A dry run needs the right to print, but does not count as a print request.
  const dry = /^(true|1)$/i.test(new URL(anyone.request.url).searchParams.get("dry_run") ?? "");
  const ctx = { ...anyone, caller: await guard(anyone, dry ? "labels:preview" : "labels:print") };
  requirePermissions(ctx.caller, "labels:print");
  const { order, rows } = await tableOrder(ctx, parseQuery(ctx.request, tableQuery));
  if (!dry) return Response.json(await submit(ctx, order), { status: 202 });
  const { labelCount } = await checkOrder(ctx, order);
  return Response.json({ rows, label_count: labelCount });
});

export const inspect = route(async (anyone) => {
  const ctx = { ...anyone, caller: await guard(anyone, "labels:preview") };
  return Response.json(await inspectTable(ctx, parseQuery(ctx.request, inspectionQuery)));
});
