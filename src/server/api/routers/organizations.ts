import { z } from "zod";
import { requireHubAdmin } from "@/server/identity/caller/hub-admin";
import { issuedInvitation } from "@/server/identity/people/invitations";
import { byId, name, pageOf, paging } from "@/server/core/schemas";
import { adminProcedure, rest, router } from "../trpc";
import {
  createOrganization,
  foundedOrganization,
  inviteAdmin,
  newOrganization,
  organization,
  renameOrganization,
  toOrganization,
} from "@/server/identity/organizations";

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
    .mutation(({ ctx, input }) => createOrganization(ctx, input)),

  rename: hubAdminProcedure
    .meta(rest("PATCH /api/admin/organizations/{id}", "Rename an organization. For the hub's own admins"))
    .input(byId.extend({ name }))
    .output(organization)
    .mutation(({ ctx, input }) => renameOrganization(ctx.hub, ctx.caller, input)),

  inviteAdmin: hubAdminProcedure
    .meta(rest("POST /api/admin/organizations/{id}/invitations", "Invite an admin to an organization", 201))
    .input(byId)
    .output(issuedInvitation)
    .mutation(({ ctx, input }) => inviteAdmin(ctx, input.id)),
});
