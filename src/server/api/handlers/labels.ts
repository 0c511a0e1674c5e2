import { parseInput } from "@/server/core/errors";
import { checkStorable } from "@/server/core/storable";
import { requirePermissions } from "@/server/identity/caller/reach";
import { checkOrder } from "@/server/printing/orders/check";
import { imagePreviewQuery, imageQuery, previewFile, printFile } from "@/server/printing/orders/from-file";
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
  return Response.json(await printFile(hub, caller, await readUpload(request), query), { status: 202 });
});

export const previewImage = guarded("labels:preview", async ({ hub, caller, request }) => {
  const query = parseQuery(request, imagePreviewQuery);
  const answer = await previewFile(hub, caller, await readUpload(request), query);
  if (request.headers.get("accept")?.startsWith("application/json")) return Response.json(answer);
  const codes = [...new Set(answer.warnings.map(({ code }) => code))].join(", ");
  return pngResponse(pngOf(answer), codes ? { "X-Label-Hub-Warnings": codes } : {});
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
