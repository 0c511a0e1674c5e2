import { z } from "zod";
import { guard } from "../door/guard";
import { HubError, invalid, parseInput } from "@/server/core/errors";
import { parseQuery } from "../http/query";
import { pngResponse, route } from "../http/route";
import { drawLabel, pngOf, toPicture } from "@/server/printing/rolls/picture";
import { printOptions } from "@/server/printing/orders/schemas";
import { surfaceOf } from "@/server/printing/rolls/surface";
import { byId } from "@/server/core/schemas";
import { contentOf, jobFor } from "@/server/printing/jobs/read";

export const jobImageQuery = z.strictObject({ label: z.int().min(1).default(1) });

/** Drawn again from what the job keeps, on the roll it was last laid out for. */
export const jobImage = route(async (ctx, params) => {
  const job = await jobFor(ctx.hub, await guard(ctx, "jobs:read"), parseInput(byId, params).id, "view");
  const { label } = parseQuery(ctx.request, jobImageQuery);
  if (label > job.labelCount) throw invalid("label", `the job has ${job.labelCount} labels`);
  const options = printOptions.parse(job.options);
  const { copies, high_resolution } = options;
  const surface = surfaceOf(job.model, job.media, high_resolution);
  if (!surface)
    throw new HubError("media_unknown", "The label is laid out once the printer reports its roll.");
  const [page, copy] = [Math.floor((label - 1) / copies), (label - 1) % copies];
  const drawn = await drawLabel(await contentOf(ctx.hub, job.id), { page, copy }, surface, options);
  const cache = job.state === "done" ? "private, max-age=3600" : "no-store";
  return pngResponse(pngOf(await toPicture(drawn, surface)), { "Cache-Control": cache });
});
