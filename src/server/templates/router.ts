import { z } from "zod";
import { byId, pageOf, paging } from "../schemas";
import { adminProcedure, readProcedure, rest, router } from "../trpc";
import { createTemplate, deleteTemplate, newTemplate, templateChanges, updateTemplate } from "./edit";
import { listTemplates, template, templateFor } from "./read";

export const templatesRouter = router({
  list: readProcedure("templates:read")
    .meta(rest("GET /api/templates", "List templates"))
    .input(z.strictObject(paging(200)))
    .output(z.array(template))
    .query(async ({ ctx, input }) => pageOf(await listTemplates(ctx.hub, ctx.caller), input)),

  byId: readProcedure("templates:read")
    .meta(rest("GET /api/templates/{id}", "Read a template"))
    .input(byId)
    .output(template)
    .query(({ ctx, input }) => templateFor(ctx.hub, ctx.caller, input.id, "view")),

  create: adminProcedure("templates:write")
    .meta(rest("POST /api/templates", "Make a template", 201))
    .input(newTemplate)
    .output(template)
    .mutation(({ ctx, input }) => createTemplate(ctx.hub, ctx.caller, input)),

  update: adminProcedure("templates:write")
    .meta(rest("PATCH /api/templates/{id}", "Change a template"))
    .input(templateChanges)
    .output(template)
    .mutation(({ ctx, input }) => updateTemplate(ctx.hub, ctx.caller, input)),

  delete: adminProcedure("templates:write")
    .meta(rest("DELETE /api/templates/{id}", "Delete a template", 204))
    .input(byId)
    .output(z.void())
    .mutation(({ ctx, input }) => deleteTemplate(ctx.hub, ctx.caller, input.id)),
});
