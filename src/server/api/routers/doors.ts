import { z } from "zod";
import { streamReaderOf } from "@/printer/families";
import type { Printer } from "@/server/core/database/generated/client";
import { byId } from "@/server/core/schemas";
import {
  bind,
  binding,
  bindingsOf,
  mayOpenPorts,
  newBinding,
  unbind,
  whichBinding,
} from "@/server/printing/bindings/manage";
import { printerFor } from "@/server/printing/printers/find";
import type { CallerContext } from "../http/context";
import { publicUrl } from "../http/public-url";
import { ippPathOf } from "../sockets/ipp-path";
import { adminProcedure, readProcedure, rest, router } from "../trpc";

const doors = z.object({
  ipp: z
    .object({ uri: z.string(), secure_uri: z.string(), announced: z.boolean(), loopback_only: z.boolean() })
    .nullable()
    .describe("Null unless PRINTER_HUB_IPP_PORT is set."),
  takes_raw: z
    .boolean()
    .describe("The hub can read jobs for this model, and the caller's organization may have a port."),
  bindings: z.array(binding),
});

async function doorsOf(ctx: CallerContext, printer: Printer): Promise<z.infer<typeof doors>> {
  const { hub, caller } = ctx;
  const ipp = hub.listeners?.ipp;
  const address = `${new URL(publicUrl(ctx)).hostname}:${ipp?.port}${ippPathOf(printer)}`;
  return {
    ipp: ipp
      ? {
          uri: `ipp://${address}`,
          secure_uri: `ipps://${address}`,
          announced: ipp.announced,
          loopback_only: ipp.loopbackOnly,
        }
      : null,
    takes_raw: Boolean(streamReaderOf(printer.model)) && (await mayOpenPorts(hub, caller)),
    bindings: await bindingsOf(hub, printer),
  };
}

export const doorsRouter = router({
  read: readProcedure("printers:read")
    .meta(
      rest(
        "GET /api/printers/{id}/doors",
        "Read a printer's IPP addresses, and who prints without a credential",
      ),
    )
    .input(byId)
    .output(doors)
    .query(async ({ ctx, input }) => doorsOf(ctx, await printerFor(ctx.hub, ctx.caller, input.id, "view"))),

  bind: adminProcedure("printers:write", "keys:write")
    .meta(
      rest(
        "PUT /api/printers/{id}/doors/{door}",
        "Let listed addresses print as a key, without a credential",
      ),
    )
    .input(newBinding)
    .output(doors)
    .mutation(async ({ ctx, input }) => doorsOf(ctx, await bind(ctx.hub, ctx.caller, input))),

  unbind: adminProcedure("printers:write")
    .meta(rest("DELETE /api/printers/{id}/doors/{door}", "End a binding, and close its raw port", 204))
    .input(whichBinding)
    .output(z.void())
    .mutation(({ ctx, input }) => unbind(ctx.hub, ctx.caller, input)),
});
