import { z } from "zod";
import { WEBHOOK_EVENTS } from "@/server/core/delivery/outbox";
import { byId, pageOf, paging } from "@/server/core/schemas";
import {
  createWebhook,
  deleteWebhook,
  listDeliveries,
  listWebhooks,
  testWebhook,
  updateWebhook,
} from "@/server/identity/webhooks/manage";
import {
  delivery,
  newWebhook,
  toDelivery,
  toWebhook,
  webhook,
  webhookChanges,
} from "@/server/identity/webhooks/schemas";
import { adminProcedure, rest, router } from "../trpc";

export const webhooksRouter = router({
  events: adminProcedure("webhooks:read")
    .meta(rest("GET /api/admin/webhooks/events", "List the events a webhook can get"))
    .output(z.array(z.enum(WEBHOOK_EVENTS)))
    .query(() => [...WEBHOOK_EVENTS]),

  list: adminProcedure("webhooks:read")
    .meta(rest("GET /api/admin/webhooks", "List webhooks"))
    .input(z.strictObject(paging(200)))
    .output(z.array(webhook))
    .query(async ({ ctx, input }) => pageOf(await listWebhooks(ctx.hub, ctx.caller), input).map(toWebhook)),

  deliveries: adminProcedure("webhooks:read")
    .meta(rest("GET /api/admin/webhooks/{id}/deliveries", "Read a webhook's delivery log"))
    .input(byId.extend(paging(50)))
    .output(z.array(delivery))
    .query(async ({ ctx, input }) => (await listDeliveries(ctx.hub, ctx.caller, input)).map(toDelivery)),

  create: adminProcedure("webhooks:write")
    .meta(rest("POST /api/admin/webhooks", "Add a webhook", 201))
    .input(newWebhook)
    .output(webhook.extend({ secret: z.string().describe("Shown this once.") }))
    .mutation(({ ctx, input }) => createWebhook(ctx.hub, ctx.caller, input)),

  update: adminProcedure("webhooks:write")
    .meta(rest("PATCH /api/admin/webhooks/{id}", "Change a webhook"))
    .input(webhookChanges)
    .output(webhook)
    .mutation(async ({ ctx, input }) => toWebhook(await updateWebhook(ctx.hub, ctx.caller, input))),

  test: adminProcedure("webhooks:write")
    .meta(rest("POST /api/admin/webhooks/{id}/test", "Send a test event now"))
    .input(byId)
    .output(delivery)
    .mutation(async ({ ctx, input }) => toDelivery(await testWebhook(ctx.hub, ctx.caller, input.id))),

  delete: adminProcedure("webhooks:write")
    .meta(rest("DELETE /api/admin/webhooks/{id}", "Remove a webhook", 204))
    .input(byId)
    .output(z.void())
    .mutation(({ ctx, input }) => deleteWebhook(ctx.hub, ctx.caller, input.id)),
});
