import { z } from "zod";
import { findUsbPrinters, MODELS, remedyFor } from "@/printer/families";
import { byId, pageOf, paging } from "@/server/core/schemas";
import { requireWholeOrganization } from "@/server/identity/caller/reach";
import { announced, lookForPrinters } from "@/server/printing/finding/look";
import { printerToTry, tried, tryPrinter } from "@/server/printing/finding/try";
import { queueOf } from "@/server/printing/jobs/read";
import { feedOrder } from "@/server/printing/orders/from-template";
import { accepted, feeding } from "@/server/printing/orders/schemas";
import { submit } from "@/server/printing/orders/submit";
import { addPrinter, requireReach, updatePrinter } from "@/server/printing/printers/edit";
import { printerFor, printersFor } from "@/server/printing/printers/find";
import { medium, model, newPrinter, printerChanges, toModel } from "@/server/printing/printers/schemas";
import { printerUsage, usageOfPrinters } from "@/server/printing/printers/usage";
import { toPrinter, toPrinters, toStatus, toTape } from "@/server/printing/printers/view";
import { handleVirtual, handling } from "@/server/printing/printers/virtual";
import { virtualLabel, virtualOutput } from "@/server/printing/printers/virtual-output";
import { clearQueue, removePrinter, setPaused } from "@/server/printing/queue/control";
import { jobAnswer, printerAnswer, statusAnswer } from "../compat/hub-fields";
import { adminProcedure, printProcedure, readProcedure, rest, router } from "../trpc";

export const printersRouter = router({
  list: readProcedure("printers:read")
    .meta(rest("GET /api/printers", "List printers"))
    .input(z.strictObject({ ...paging(200), slug: z.string().optional() }))
    .output(z.array(printerAnswer))
    .query(async ({ ctx: { hub, caller }, input }) => {
      const rows = (await printersFor(hub, caller, "view")).filter(
        ({ slug }) => slug === (input.slug ?? slug),
      );
      return toPrinters(hub, caller, pageOf(rows, input));
    }),

  byId: readProcedure("printers:read")
    .meta(rest("GET /api/printers/{id}", "Read a printer"))
    .input(byId)
    .output(printerAnswer)
    .query(async ({ ctx: { hub, caller }, input }) =>
      toPrinter(hub, caller, await printerFor(hub, caller, input.id, "view")),
    ),

  status: readProcedure("printers:read")
    .meta(rest("GET /api/printers/{id}/status", "Read a printer's status"))
    .input(byId.extend({ refresh: z.boolean().optional().describe("Ask the printer now.") }))
    .output(statusAnswer)
    .query(async ({ ctx: { hub, caller }, input }) => {
      const row = await printerFor(hub, caller, input.id, "view");
      return toStatus(hub, input.refresh ? await hub.queue.refresh(row.id) : row);
    }),

  tape: readProcedure("printers:read")
    .meta(rest("GET /api/printers/{id}/tape", "Describe the loaded roll"))
    .input(byId)
    .output(medium)
    .query(async ({ ctx, input }) => toTape(await printerFor(ctx.hub, ctx.caller, input.id, "view"))),

  queue: readProcedure("jobs:read")
    .meta(rest("GET /api/printers/{id}/queue", "List a printer's open jobs, in the order they will print"))
    .input(byId.extend(paging(200)))
    .output(z.array(jobAnswer))
    .query(({ ctx, input }) => queueOf(ctx.hub, ctx.caller, input)),

  output: readProcedure("jobs:read")
    .meta(rest("GET /api/printers/{id}/virtual/output", "List the last labels out of a virtual printer"))
    .input(byId.extend({ limit: z.int().min(1).max(24).default(6) }))
    .output(z.array(virtualLabel))
    .query(({ ctx, input }) => virtualOutput(ctx.hub, ctx.caller, input)),

  usage: readProcedure("jobs:read")
    .meta(rest("GET /api/usage", "Labels per day and roll used, for each printer"))
    .input(z.strictObject({ days: z.int().min(1).max(366).default(30) }))
    .output(z.array(printerUsage))
    .query(({ ctx, input }) => usageOfPrinters(ctx.hub, ctx.caller, input.days)),

  models: readProcedure("printers:read")
    .meta(rest("GET /api/models", "List printer models and their media"))
    .output(z.array(model))
    .query(() => MODELS.map(toModel)),

  pause: printProcedure("printers:control")
    .meta(rest("POST /api/printers/{id}/pause", "Pause a queue", 204))
    .input(byId)
    .output(z.void())
    .mutation(({ ctx, input }) => setPaused(ctx.hub, ctx.caller, input.id, true)),

  resume: printProcedure("printers:control")
    .meta(rest("POST /api/printers/{id}/resume", "Resume a queue", 204))
    .input(byId)
    .output(z.void())
    .mutation(({ ctx, input }) => setPaused(ctx.hub, ctx.caller, input.id, false)),

  clearQueue: printProcedure("printers:control")
    .meta(rest("POST /api/printers/{id}/queue/clear", "Cancel all waiting jobs", 204))
    .input(byId)
    .output(z.void())
    .mutation(({ ctx, input }) => clearQueue(ctx.hub, ctx.caller, input.id)),

  feed: printProcedure("labels:print")
    .meta(rest("POST /api/printers/{id}/feed", "Feed and cut without printing, as a job in the queue", 202))
    .input(feeding)
    .output(accepted)
    .mutation(({ ctx, input }) => submit(ctx.hub, ctx.caller, feedOrder(input))),

  handleVirtual: printProcedure("printers:control")
    .meta(rest("PATCH /api/printers/{id}/virtual", "Change a virtual printer's roll, or open its cover"))
    .input(handling)
    .output(statusAnswer)
    .mutation(async ({ ctx, input }) => toStatus(ctx.hub, await handleVirtual(ctx.hub, ctx.caller, input))),

  findUsb: adminProcedure("printers:write")
    .meta(rest("GET /api/usb-printers", "List the printers plugged into the hub"))
    .output(
      z.array(
        z.object({
          model: z.string(),
          serial: z.string().nullable(),
          supported: z.boolean(),
          message: z.string().nullable(),
        }),
      ),
    )
    .query(async ({ ctx }) => {
      requireWholeOrganization(ctx.caller, "look for printers");
      await requireReach(ctx.hub, ctx.caller, { type: "usb" });
      const found = await findUsbPrinters(ctx.hub.wiring.usb);
      return found.map(({ modelId, serial, fault }) => ({
        model: modelId,
        serial,
        supported: fault !== "unsupported_model",
        message: fault && remedyFor(fault, modelId),
      }));
    }),

  findOnNetwork: adminProcedure("printers:write")
    .meta(
      rest("GET /api/network-printers", "List the printers that announce themselves and are not added yet"),
    )
    .output(announced)
    .query(({ ctx }) => lookForPrinters(ctx.hub, ctx.caller)),

  try: adminProcedure("printers:write")
    .meta(
      rest("POST /api/network-printers/try", "Ask the printer at an address what it is, without adding it"),
    )
    .input(printerToTry)
    .output(tried)
    .mutation(({ ctx, input }) => tryPrinter(ctx.hub, ctx.caller, input)),

  add: adminProcedure("printers:write")
    .meta(rest("POST /api/printers", "Add a printer", 201))
    .input(newPrinter)
    .output(printerAnswer)
    .mutation(async ({ ctx, input }) =>
      toPrinter(ctx.hub, ctx.caller, await addPrinter(ctx.hub, ctx.caller, input)),
    ),

  update: adminProcedure("printers:write")
    .meta(rest("PATCH /api/printers/{id}", "Change a printer"))
    .input(printerChanges)
    .output(printerAnswer)
    .mutation(async ({ ctx, input }) =>
      toPrinter(ctx.hub, ctx.caller, await updatePrinter(ctx.hub, ctx.caller, input)),
    ),

  remove: adminProcedure("printers:write")
    .meta(rest("DELETE /api/printers/{id}", "Remove a printer and cancel its open jobs", 204))
    .input(byId)
    .output(z.void())
    .mutation(({ ctx, input }) => removePrinter(ctx.hub, ctx.caller, input.id)),
});
