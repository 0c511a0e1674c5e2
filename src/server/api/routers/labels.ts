import { printProcedure, readProcedure, rest, router } from "../trpc";
import { printTemplate, templateOrder } from "@/server/printing/orders/from-template";
import { picture } from "@/server/printing/rolls/picture";
import { preview } from "@/server/printing/orders/preview";
import { accepted, printRequest } from "@/server/printing/orders/schemas";

export const labelsRouter = router({
  print: printProcedure("labels:print")
    .meta(rest("POST /api/print", "Print a label from a template", 202))
    .input(printRequest)
    .output(accepted)
    .mutation(({ ctx, input }) => printTemplate(ctx, input)),

  preview: readProcedure("labels:preview")
    .input(printRequest)
    .output(picture)
    .query(async ({ ctx, input }) => preview(ctx, await templateOrder(ctx, input, "preview"))),
});
