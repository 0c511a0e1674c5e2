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
import { guard } from "../door/guard";
import { readJson } from "../http/body";
import { parseQuery } from "../http/query";
import { pngResponse, route } from "../http/route";
import { readUpload } from "../http/upload";

export const previewAsPng = route(async (anyone) => {
  const ctx = { ...anyone, caller: await guard(anyone, "labels:preview") };
  const body = await readJson(ctx.request);
  checkStorable(body);
  const picture =
    (await hubPreview(ctx, body)) ??
    (await preview(
      ctx.hub,
      ctx.caller,
      await templateOrder(ctx.hub, ctx.caller, parseInput(printRequest, body), "preview"),
    ));
  return pngResponse(pngOf(picture));
});

export const printImage = route(async (anyone) => {
  const ctx = { ...anyone, caller: await guard(anyone, "labels:print") };
  const query = parseQuery(ctx.request, imageQuery);
  return Response.json(
    await submit(ctx.hub, ctx.caller, await imageOrder(await readUpload(ctx.request), query)),
    {
      status: 202,
    },
  );
});

export const previewImage = route(async (anyone) => {
  const ctx = { ...anyone, caller: await guard(anyone, "labels:preview") };
  const { label, ...query } = parseQuery(ctx.request, imagePreviewQuery);
  const order = await imageOrder(await readUpload(ctx.request), query);
  const count = pageCount(order.content);
  if (label > count) throw invalid("label", `the file makes ${count}`);
  const picture = await preview(ctx.hub, ctx.caller, order, label - 1);
  return ctx.request.headers.get("accept")?.startsWith("application/json")
    ? Response.json({ ...picture, label_count: count })
    : pngResponse(pngOf(picture));
});

export const printTable = route(async (anyone) => {
  // A dry run needs the right to print, but does not count as a print request.
  const dry = /^(true|1)$/i.test(new URL(anyone.request.url).searchParams.get("dry_run") ?? "");
  const ctx = { ...anyone, caller: await guard(anyone, dry ? "labels:preview" : "labels:print") };
  requirePermissions(ctx.caller, "labels:print");
  const { order, rows } = await tableOrder(
    ctx.hub,
    ctx.caller,
    () => readUpload(ctx.request),
    parseQuery(ctx.request, tableQuery),
  );
  if (!dry) return Response.json(await submit(ctx.hub, ctx.caller, order), { status: 202 });
  const { labelCount } = await checkOrder(ctx.hub, ctx.caller, order);
  return Response.json({ rows, label_count: labelCount });
});

export const inspect = route(async (anyone) => {
  const ctx = { ...anyone, caller: await guard(anyone, "labels:preview") };
  return Response.json(
    await inspectTable(
      ctx.hub,
      ctx.caller,
      () => readUpload(ctx.request),
      parseQuery(ctx.request, inspectionQuery),
    ),
  );
});
