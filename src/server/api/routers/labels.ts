import { z } from "zod";
import { printTemplate, templateOrder } from "@/server/printing/orders/from-template";
import { preview, previewed } from "@/server/printing/orders/preview";
import { accepted, printRequest } from "@/server/printing/orders/schemas";
import { printProcedure, readProcedure, rest, router } from "../trpc";

export const labelsRouter = router({
  print: printProcedure("labels:print")
    .meta(rest("POST /api/print", "Print a label from a template", 202))
    .input(printRequest)
    .output(accepted)
    .mutation(({ ctx, input }) => printTemplate(ctx.hub, ctx.caller, input)),

  preview: readProcedure("labels:preview")
    .input(printRequest.extend({ label: z.int().min(1).default(1).describe("Which label of a sequence.") }))
    .output(previewed)
    .query(async ({ ctx, input: { label, ...request } }) =>
      preview(ctx.hub, ctx.caller, await templateOrder(ctx.hub, ctx.caller, request, "preview"), label - 1),
    ),
});
