import { z } from "zod";
import { byId } from "@/server/core/schemas";
import { deleteFont, font, listFonts } from "@/server/printing/fonts/manage";
import { adminProcedure, readProcedure, rest, router } from "../trpc";

export const fontsRouter = router({
  list: readProcedure("templates:read")
    .meta(rest("GET /api/fonts", "List the fonts that a template can name"))
    .output(z.array(font))
    .query(({ ctx }) => listFonts(ctx.hub, ctx.caller)),

  delete: adminProcedure("templates:write")
    .meta(rest("DELETE /api/fonts/{id}", "Delete an uploaded font", 204))
    .input(byId)
    .output(z.void())
    .mutation(({ ctx, input }) => deleteFont(ctx.hub, ctx.caller, input.id)),
});
