import { changeSettings, organizationSettings, settingsChanges, settingsOf } from "@/server/identity/policy";
import { adminProcedure, rest, router } from "../trpc";

export const settingsRouter = router({
  read: adminProcedure("settings:read")
    .meta(rest("GET /api/admin/settings", "Read the settings: limits for keys, and retention"))
    .output(organizationSettings)
    .query(({ ctx }) => settingsOf(ctx.hub.db, ctx.caller.organizationId)),

  update: adminProcedure("settings:write")
    .meta(rest("PATCH /api/admin/settings", "Change the settings"))
    .input(settingsChanges)
    .output(organizationSettings)
    .mutation(({ ctx, input }) => changeSettings(ctx.hub, ctx.caller, input)),
});
