import { guard } from "../auth/guard";
import { parseInput } from "../errors";
import { checkStorable, readJson } from "../http/body";
import { pngResponse, route } from "../http/route";
import { submit } from "../jobs/submit";
import { imageOrder, templateOrder } from "./orders";
import { pngOf } from "./picture";
import { preview } from "./preview";
import { printRequest } from "./schemas";

export const previewAsPng = route(async (anyone) => {
  const ctx = { ...anyone, caller: await guard(anyone, "labels:preview") };
  const body = await readJson(ctx.request);
  checkStorable(body);
  return pngResponse(pngOf(await preview(ctx, await templateOrder(ctx, parseInput(printRequest, body)))));
});

export const printImage = route(async (anyone) => {
  const ctx = { ...anyone, caller: await guard(anyone, "labels:print") };
  return Response.json(await submit(ctx, await imageOrder(ctx)), { status: 202 });
});
