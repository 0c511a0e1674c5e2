import { z } from "zod";
import { byId, id } from "@/server/core/schemas";
import { TOOL_NAMES } from "@/server/identity/access/tools";
import { holder, holdersOf, holding, holdingsOf, reason, reasonFor } from "@/server/identity/sharing/reasons";
import {
  endDate,
  grant,
  listGrants,
  listSharees,
  relation,
  share,
  shared,
  sharee,
  subject,
} from "@/server/identity/sharing/sharing";
import { ownedBy } from "@/server/printing/owned";
import { printersFor } from "@/server/printing/printers/find";
import { listTemplates } from "@/server/printing/templates/read";
import { adminProcedure, rest, router } from "../trpc";

export const accessRouter = router({
  sharees: adminProcedure("grants:read")
    .meta(rest("GET /api/access/subjects", "List the people and groups that things can be shared with"))
    .output(z.array(sharee))
    .query(({ ctx }) => listSharees(ctx.hub, ctx.caller)),

  tools: adminProcedure("grants:read")
    .meta(rest("GET /api/access/tools", "List the tools that can be granted or withheld"))
    .output(z.array(z.enum(TOOL_NAMES)))
    .query(() => TOOL_NAMES),

  grants: adminProcedure("grants:read")
    .meta(rest("GET /api/access/{type}/{id}/grants", "List the grants on a printer, template or tool"))
    .input(shared)
    .output(z.array(grant))
    .query(async ({ ctx: { hub, caller }, input }) => listGrants(hub, await ownedBy(hub, caller, input))),

  share: adminProcedure("grants:write")
    .meta(rest("PUT /api/access/{type}/{id}/grants/{subject}", "Share a printer, template or tool", 204))
    .input(shared.extend({ subject, relation, expires_at: endDate }))
    .output(z.void())
    .mutation(async ({ ctx: { hub, caller }, input }) =>
      share(hub, caller, await ownedBy(hub, caller, input), input),
    ),

  unshare: adminProcedure("grants:write")
    .meta(rest("DELETE /api/access/{type}/{id}/grants/{subject}", "Take a grant away", 204))
    .input(shared.extend({ subject }))
    .output(z.void())
    .mutation(async ({ ctx: { hub, caller }, input }) =>
      share(hub, caller, await ownedBy(hub, caller, input), { ...input, relation: null }),
    ),

  who: adminProcedure("grants:read")
    .meta(rest("GET /api/access/{type}/{id}/people", "List who can use a printer, template or tool"))
    .input(shared)
    .output(z.array(holder))
    .query(async ({ ctx: { hub, caller }, input }) =>
      holdersOf(hub, caller, await ownedBy(hub, caller, input)),
    ),

  why: adminProcedure("grants:read")
    .meta(rest("GET /api/access/{type}/{id}/people/{user_id}", "Say why a person can use it"))
    .input(shared.extend({ user_id: id }))
    .output(reason)
    .query(async ({ ctx: { hub, caller }, input }) =>
      reasonFor(hub, caller, await ownedBy(hub, caller, input), input.user_id),
    ),

  what: adminProcedure("members:read")
    .meta(rest("GET /api/admin/members/{id}/access", "List what a person can use"))
    .input(byId)
    .output(z.array(holding))
    .query(async ({ ctx: { hub, caller }, input }) =>
      holdingsOf(hub, caller, input.id, {
        printer: await printersFor(hub, caller, "view"),
        template: (await listTemplates(hub, caller)).filter(({ source }) => source === "user"),
      }),
    ),
});
