import { z } from "zod";
import { appId, lookup } from "@/server/printing/inventory/app";
import { APPS } from "@/server/printing/inventory/app-ids";
import { getterFor, item, lookUp } from "@/server/printing/inventory/lookup";
import {
  APP,
  removeSetup,
  saveSetup,
  setupFrom,
  setupInput,
  setupOf,
} from "@/server/printing/inventory/setup";
import { adminProcedure, readProcedure, rest, router } from "../trpc";

const app = z.object({ app: appId, name: z.string() });

const integration = app.extend({
  needs_token: z.boolean(),
  url: z.string().nullable().describe("Null until it is set up."),
  public_url: z.string().nullable(),
  timeout_seconds: z.number().nullable(),
  from_environment: z.boolean(),
});

export const integrationsRouter = router({
  apps: readProcedure("inventory:read")
    .meta(rest("GET /api/lookup", "List the inventory apps that are set up"))
    .output(z.array(app))
    .query(async ({ ctx: { hub, caller } }) => {
      const setups = await Promise.all(APPS.map((app) => setupOf(hub, caller.organizationId, app)));
      return APPS.filter((_, index) => setups[index]).map((app) => ({ app, name: APP[app].name }));
    }),

  lookUp: readProcedure("inventory:read")
    .meta(rest("GET /api/lookup/{app}/{id}", "Look an item up in Snipe-IT, Grocy or Spoolman"))
    .input(z.strictObject({ app: appId, id: lookup.shape.identifier }))
    .output(item)
    .query(({ ctx, input }) => lookUp(ctx.hub, ctx.caller, { app: input.app, identifier: input.id })),

  list: adminProcedure("settings:read")
    .meta(rest("GET /api/admin/integrations", "List the inventory apps and how they are set up"))
    .output(z.array(integration))
    .query(({ ctx: { hub, caller } }) =>
      Promise.all(
        APPS.map(async (app) => {
          const setup = await setupOf(hub, caller.organizationId, app);
          return {
            app,
            name: APP[app].name,
            needs_token: APP[app].headersFor !== null,
            url: setup?.url ?? null,
            public_url: setup?.publicUrl ?? null,
            timeout_seconds: setup?.timeoutSeconds ?? null,
            from_environment: setup?.fromEnvironment ?? false,
          };
        }),
      ),
    ),

  save: adminProcedure("settings:write")
    .meta(rest("PUT /api/admin/integrations/{app}", "Set an inventory app up", 204))
    .input(setupInput)
    .output(z.void())
    .mutation(({ ctx, input }) => saveSetup(ctx.hub, ctx.caller, input)),

  test: adminProcedure("settings:write")
    .meta(
      rest("POST /api/admin/integrations/{app}/test", "Try settings for an app without storing them", 204),
    )
    .input(setupInput)
    .output(z.void())
    .mutation(async ({ ctx, input }) => {
      await APP[input.app].probe(getterFor(APP[input.app], await setupFrom(ctx.hub, ctx.caller, input)));
    }),

  remove: adminProcedure("settings:write")
    .meta(rest("DELETE /api/admin/integrations/{app}", "Forget an app's address and token", 204))
    .input(z.strictObject({ app: appId }))
    .output(z.void())
    .mutation(({ ctx, input }) => removeSetup(ctx.hub, ctx.caller, input.app)),
});
