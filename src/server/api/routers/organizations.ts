import { z } from "zod";
import { byId, name, pageOf, paging } from "@/server/core/schemas";
import { requireHubAdmin } from "@/server/identity/caller/reach";
import {
  foundedOrganization,
  inviteAdmin,
  newOrganization,
  organization,
  renameOrganization,
  toOrganization,
} from "@/server/identity/organizations";
import { issuedInvitation } from "@/server/identity/people/invitations";
import { createOrganization } from "@/server/printing/new-organization";
import { withLink } from "../http/public-url";
import { adminProcedure, rest, router } from "../trpc";

const hubAdminProcedure = adminProcedure("settings:write").use(({ ctx, next }) => {
  requireHubAdmin(ctx.caller);
  return next();
});

export const organizationsRouter = router({
  list: hubAdminProcedure
    .meta(rest("GET /api/admin/organizations", "List organizations. For the hub's own admins"))
    .input(z.strictObject(paging(200)))
    .output(z.array(organization))
    .query(async ({ ctx, input }) =>
      pageOf(await ctx.hub.db.organization.findMany({ orderBy: { createdAt: "desc" } }), input).map(
        toOrganization,
      ),
    ),

  create: hubAdminProcedure
    .meta(rest("POST /api/admin/organizations", "Make an organization. For the hub's own admins", 201))
    .input(newOrganization)
    .output(foundedOrganization)
    .mutation(async ({ ctx, input }) => {
      const { row, invited } = await createOrganization(ctx.hub, ctx.caller, input);
      return { ...toOrganization(row), invitation: withLink(ctx, invited) };
    }),

  rename: hubAdminProcedure
    .meta(rest("PATCH /api/admin/organizations/{id}", "Rename an organization. For the hub's own admins"))
    .input(byId.extend({ name }))
    .output(organization)
    .mutation(({ ctx, input }) => renameOrganization(ctx.hub, ctx.caller, input)),

  inviteAdmin: hubAdminProcedure
    .meta(rest("POST /api/admin/organizations/{id}/invitations", "Invite an admin to an organization", 201))
    .input(byId)
    .output(issuedInvitation)
    .mutation(async ({ ctx, input }) => withLink(ctx, await inviteAdmin(ctx.hub, ctx.caller, input.id))),
});
