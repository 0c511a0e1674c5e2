import { byId } from "@/server/core/schemas";
import { printProcedure, readProcedure, rest, router } from "../trpc";
import { batchFor } from "@/server/printing/jobs/batch";
import { acceptedBatch, batch, batchRequest } from "../compat/hub-batches";
import { submitBatch } from "@/server/printing/orders/batch";

export const batchesRouter = router({
  print: printProcedure("labels:print")
    .meta(rest("POST /api/print/{printer}/batch", "Print up to 500 requests in order, all or none", 202))
    .input(batchRequest)
    .output(acceptedBatch)
    .mutation(({ ctx, input }) => submitBatch(ctx, input)),

  byId: readProcedure("jobs:read")
    .meta(rest("GET /api/batches/{id}", "Read a batch and its jobs"))
    .input(byId)
    .output(batch)
    .query(({ ctx, input }) => batchFor(ctx.hub, ctx.caller, input.id)),
});
