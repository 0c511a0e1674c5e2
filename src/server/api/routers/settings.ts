import { z } from "zod";
import { ownTimeZone } from "@/calendar/zones";
import { backupHindrance } from "@/server/identity/backup";
import { changeSettings, organizationSettings, settingsChanges, settingsOf } from "@/server/identity/policy";
import { adminProcedure, readProcedure, rest, router } from "../trpc";

export const settingsRouter = router({
  read: adminProcedure("settings:read")
    .meta(rest("GET /api/admin/settings", "Read the settings: limits for keys, retention and the time zone"))
    .output(organizationSettings)
    .query(({ ctx }) => settingsOf(ctx.hub.db, ctx.caller.organizationId)),

  update: adminProcedure("settings:write")
    .meta(rest("PATCH /api/admin/settings", "Change the settings"))
    .input(settingsChanges)
    .output(organizationSettings)
    .mutation(({ ctx, input }) => changeSettings(ctx.hub, ctx.caller, input)),

  timeZone: readProcedure()
    .meta(rest("GET /api/time-zone", "Say which time zone the dates on labels are in"))
    .output(
      z.object({ time_zone: z.string(), hub_time_zone: z.string().describe("In force unless one is set.") }),
    )
    .query(async ({ ctx }) => ({
      time_zone: (await settingsOf(ctx.hub.db, ctx.caller.organizationId)).time_zone ?? ownTimeZone(),
      hub_time_zone: ownTimeZone(),
    })),

  backupHindrance: adminProcedure("settings:write")
    .output(z.string().nullable())
    .query(({ ctx }) => backupHindrance(ctx.hub, ctx.caller)),
});
