import { earlierReceipt, submit } from "../jobs/submit";
import { printProcedure, readProcedure, rest, router } from "../trpc";
import { templateOrder } from "./orders";
import { picture } from "./picture";
import { preview } from "./preview";
import { accepted, printRequest } from "./schemas";

export const labelsRouter = router({
  print: printProcedure("labels:print")
    .meta(rest("POST /api/print", "Print a label from a template", 202))
    .input(printRequest)
    .output(accepted)
    .mutation(
      async ({ ctx, input }) =>
        (await earlierReceipt(ctx, input)) ?? submit(ctx, await templateOrder(ctx, input)),
    ),

  preview: readProcedure("labels:preview")
    .input(printRequest)
    .output(picture)
    .query(async ({ ctx, input }) => preview(ctx, await templateOrder(ctx, input))),
});
