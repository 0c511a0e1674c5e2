import { printTemplate, templateOrder } from "@/server/printing/orders/from-template";
import { preview } from "@/server/printing/orders/preview";
import { accepted, printRequest } from "@/server/printing/orders/schemas";
import { picture } from "@/server/printing/rolls/picture";
import { printProcedure, readProcedure, rest, router } from "../trpc";

export const labelsRouter = router({
  print: printProcedure("labels:print")
    .meta(rest("POST /api/print", "Print a label from a template", 202))
    .input(printRequest)
    .output(accepted)
    .mutation(({ ctx, input }) => printTemplate(ctx.hub, ctx.caller, input)),

  preview: readProcedure("labels:preview")
    .input(printRequest)
    .output(picture)
    .query(async ({ ctx, input }) =>
      preview(ctx.hub, ctx.caller, await templateOrder(ctx.hub, ctx.caller, input, "preview")),
    ),
});
