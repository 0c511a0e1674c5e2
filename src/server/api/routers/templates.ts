import { z } from "zod";
import { findIcons } from "@/label/draw/icon-search";
import { iconSvg } from "@/label/draw/icons";
import { fieldsOf } from "@/label/template/fields";
import { byId, pageOf, paging } from "@/server/core/schemas";
import { requirePermissions } from "@/server/identity/caller/reach";
import { concealPastJobs } from "@/server/printing/jobs/conceal";
import { draft, draftPrint, drawDraft, drawnDraft, printDraft } from "@/server/printing/orders/draft";
import { galleryEntry, galleryQuery, listGallery } from "@/server/printing/orders/gallery";
import { accepted } from "@/server/printing/orders/schemas";
import { advanceCounter, counter, counterView, listCounters } from "@/server/printing/templates/counters";
import {
  createTemplate,
  deleteTemplate,
  newTemplate,
  templateChanges,
  updateTemplate,
} from "@/server/printing/templates/edit";
import { listTemplates, template, templateFor } from "@/server/printing/templates/read";
import {
  duplicateTemplate,
  duplication,
  exportTemplate,
  importTemplate,
  templateFile,
} from "@/server/printing/templates/transfer";
import { appOf, templateAnswer } from "../compat/hub-fields";
import { adminProcedure, printProcedure, readProcedure, rest, router } from "../trpc";

export const templatesRouter = router({
  list: readProcedure("templates:read")
    .meta(rest("GET /api/templates", "List templates"))
    .input(z.strictObject({ ...paging(200), app: z.string().optional(), deprecated: z.boolean().optional() }))
    .output(z.array(templateAnswer))
    .query(async ({ ctx, input }) => {
      const all = await listTemplates(ctx.hub, ctx.caller);
      return pageOf(
        all.filter(
          (one) =>
            appOf(one) === (input.app ?? appOf(one)) &&
            one.deprecated === (input.deprecated ?? one.deprecated),
        ),
        input,
      );
    }),

  byId: readProcedure("templates:read")
    .meta(rest("GET /api/templates/{id}", "Read a template"))
    .input(byId)
    .output(templateAnswer)
    .query(({ ctx, input }) => templateFor(ctx.hub, ctx.caller, input.id, "view")),

  create: adminProcedure("templates:write")
    .meta(rest("POST /api/templates", "Make a template", 201))
    .input(newTemplate)
    .output(templateAnswer)
    .mutation(({ ctx, input }) => createTemplate(ctx.hub, ctx.caller, input)),

  update: adminProcedure("templates:write")
    .meta(rest("PATCH /api/templates/{id}", "Change a template"))
    .input(templateChanges)
    .output(templateAnswer)
    .mutation(async ({ ctx: { hub, caller }, input }) => {
      const was = await templateFor(hub, caller, input.id, "edit");
      const is = await updateTemplate(hub, caller, input);
      await concealPastJobs(hub, caller, was, is);
      return is;
    }),

  delete: adminProcedure("templates:write")
    .meta(rest("DELETE /api/templates/{id}", "Delete a template", 204))
    .input(byId)
    .output(z.void())
    .mutation(({ ctx, input }) => deleteTemplate(ctx.hub, ctx.caller, input.id)),

  duplicate: adminProcedure("templates:write")
    .meta(rest("POST /api/templates/{id}/duplicate", "Make a copy of a template", 201))
    .input(duplication)
    .output(templateAnswer)
    .mutation(({ ctx, input }) => duplicateTemplate(ctx.hub, ctx.caller, input)),

  export: readProcedure("templates:read")
    .meta(rest("GET /api/templates/{id}/export", "Export a template"))
    .input(byId)
    .output(templateFile)
    .query(({ ctx, input }) => exportTemplate(ctx.hub, ctx.caller, input.id)),

  import: adminProcedure("templates:write")
    .meta(rest("POST /api/templates/import", "Import an exported template", 201))
    .input(templateFile)
    .output(templateAnswer)
    .mutation(({ ctx, input }) => importTemplate(ctx.hub, ctx.caller, input)),

  gallery: readProcedure("templates:read")
    .meta(rest("GET /api/gallery", "List the ready-made designs that fit a roll"))
    .input(galleryQuery)
    .output(z.array(galleryEntry))
    .query(({ ctx, input }) => listGallery(ctx.hub, ctx.caller, input)),

  icons: readProcedure("templates:read")
    .meta(rest("GET /api/icons", "Search the icons that a label can have"))
    .input(
      z.strictObject({
        q: z.string().max(100).default("").describe("English words. Left out: the most used icons."),
        limit: paging(60).limit,
      }),
    )
    .output(z.array(z.object({ name: z.string(), image: z.string().describe("An SVG as a data URL.") })))
    .query(async ({ input }) => {
      const names = (await findIcons(input.q)).slice(0, input.limit);
      const urlOf = async (name: string): Promise<string> =>
        `data:image/svg+xml,${encodeURIComponent(await iconSvg(name))}`;
      return Promise.all(names.map(async (name) => ({ name, image: await urlOf(name) })));
    }),

  fields: readProcedure("templates:read")
    .input(draft.pick({ definition: true }))
    .output(template.shape.fields)
    .query(({ input }) => fieldsOf(input.definition)),

  sample: readProcedure("templates:read", "labels:preview")
    .input(byId)
    .output(drawnDraft)
    .query(async ({ ctx, input }) => {
      const { definition, media } = await templateFor(ctx.hub, ctx.caller, input.id, "view");
      return drawDraft(ctx.hub, ctx.caller, { definition, media, data: {} });
    }),

  drawDraft: adminProcedure("templates:write")
    .meta(rest("POST /api/render/draft", "Draw a definition that is not saved"))
    .input(draft)
    .output(drawnDraft)
    .query(({ ctx, input }) => drawDraft(ctx.hub, ctx.caller, input)),

  printDraft: printProcedure("labels:print")
    .use(({ ctx, next }) => {
      requirePermissions(ctx.caller, "templates:write");
      return next();
    })
    .meta({
      ...rest("POST /api/print/draft", "Print a definition that is not saved", 202),
      needs: ["labels:print", "templates:write"],
    })
    .input(draftPrint)
    .output(accepted)
    .mutation(({ ctx, input }) => printDraft(ctx.hub, ctx.caller, input)),

  counters: adminProcedure("templates:write")
    .meta(rest("GET /api/counters", "List the counters of serial numbers"))
    .output(z.array(counterView))
    .query(({ ctx }) => listCounters(ctx.hub, ctx.caller)),

  advanceCounter: adminProcedure("templates:write")
    .meta(rest("PUT /api/counters/{name}", "Start a counter, or move it forward"))
    .input(counter)
    .output(counterView)
    .mutation(({ ctx, input }) => advanceCounter(ctx.hub, ctx.caller, input)),
});
