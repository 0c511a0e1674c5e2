import { byId } from "@/server/core/schemas";
import { batchFor } from "@/server/printing/jobs/batch";
import { acceptedBatch, submitBatch } from "@/server/printing/orders/batch";
import { batchAnswer } from "../compat/hub-fields";
import { batchRequest, fromBatchItem } from "../compat/hub-requests";
import { printProcedure, readProcedure, rest, router } from "../trpc";

export const batchesRouter = router({
  print: printProcedure("labels:print")
    .meta(rest("POST /api/print/{printer}/batch", "Print up to 500 requests in order, all or none", 202))
    .input(batchRequest)
    .output(acceptedBatch)
    .mutation(({ ctx, input }) =>
      submitBatch(ctx.hub, ctx.caller, input, (item) => fromBatchItem(item, input)),
    ),

  byId: readProcedure("jobs:read")
    .meta(rest("GET /api/batches/{id}", "Read a batch and its jobs"))
    .input(byId)
    .output(batchAnswer)
    .query(({ ctx, input }) => batchFor(ctx.hub, ctx.caller, input.id)),
});
