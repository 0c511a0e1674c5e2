import { byId } from "../schemas";
import { printProcedure, readProcedure, rest, router } from "../trpc";
import { batchFor } from "./read";
import { acceptedBatch, batch, batchRequest } from "./schemas";
import { submitBatch } from "./submit";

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
