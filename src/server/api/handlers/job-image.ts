import { z } from "zod";
import { drawPage } from "@/label/document";
import { HubError, invalid } from "@/server/core/errors";
import { byId } from "@/server/core/schemas";
import { contentOf, disclosedJob } from "@/server/printing/jobs/read";
import { printOptions } from "@/server/printing/orders/schemas";
import { pngOf, toPicture } from "@/server/printing/rolls/picture";
import { surfaceOf } from "@/server/printing/rolls/surface";
import { guard } from "../door/guard";
import { parseFromUrl, parseQuery } from "../http/query";
import { pngResponse, route } from "../http/route";

export const jobImageQuery = z.strictObject({ label: z.int().min(1).default(1) });

/** Drawn again from what the job keeps, on the roll it was last laid out for. */
export const jobImage = route(async (ctx, params) => {
  const job = await disclosedJob(ctx.hub, await guard(ctx, "jobs:read"), parseFromUrl(byId, params).id);
  const { label } = parseQuery(ctx.request, jobImageQuery);
  if (label > job.labelCount) throw invalid("label", `the job has ${job.labelCount} labels`);
  const { copies, high_resolution, mirror } = printOptions.parse(job.options);
  const surface = surfaceOf(job.model, job.media, high_resolution);
  if (!surface)
    throw new HubError("media_unknown", "The label is laid out once the printer reports its roll.");
  const [page, copy] = [Math.floor((label - 1) / copies), (label - 1) % copies];
  const drawn = await drawPage(await contentOf(ctx.hub, job.id), page, { ...surface, mirror }, copy);
  const cache = job.state === "done" && !job.secret ? "private, max-age=3600" : "no-store";
  return pngResponse(pngOf(await toPicture(drawn, surface)), { "Cache-Control": cache });
});
