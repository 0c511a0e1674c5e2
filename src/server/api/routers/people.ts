import { z } from "zod";
import { byId, id, name, pageOf, paging } from "@/server/core/schemas";
import {
  createGroup,
  deleteGroup,
  group,
  listGroups,
  renameGroup,
  setInGroup,
} from "@/server/identity/people/groups";
import {
  invitation,
  invite,
  issuedInvitation,
  listInvitations,
  newInvitation,
  toInvitation,
  withdrawInvitation,
} from "@/server/identity/people/invitations";
import { listMembers, member, role, setRole } from "@/server/identity/people/members";
import { withLink } from "../http/public-url";
import { adminProcedure, rest, router } from "../trpc";

const page = z.strictObject(paging(200));

export const membersRouter = router({
  list: adminProcedure("members:read")
    .meta(rest("GET /api/admin/members", "List the organization's people"))
    .input(page)
    .output(z.array(member))
    .query(async ({ ctx, input }) => pageOf(await listMembers(ctx.hub, ctx.caller), input)),

  setRole: adminProcedure("members:write")
    .meta(rest("PATCH /api/admin/members/{id}", "Change a person's role", 204))
    .input(byId.extend({ role }))
    .output(z.void())
    .mutation(({ ctx, input }) => setRole(ctx.hub, ctx.caller, input.id, input.role)),

  remove: adminProcedure("members:write")
    .meta(rest("DELETE /api/admin/members/{id}", "Remove a person, with their grants and keys", 204))
    .input(byId)
    .output(z.void())
    .mutation(({ ctx, input }) => setRole(ctx.hub, ctx.caller, input.id, null)),

  invitations: adminProcedure("members:read")
    .meta(rest("GET /api/admin/invitations", "List open invitations"))
    .input(page)
    .output(z.array(invitation))
    .query(async ({ ctx, input }) =>
      pageOf(await listInvitations(ctx.hub, ctx.caller), input).map(toInvitation),
    ),

  invite: adminProcedure("members:write")
    .meta(rest("POST /api/admin/invitations", "Make a one-time invitation link", 201))
    .input(newInvitation)
    .output(issuedInvitation)
    .mutation(async ({ ctx, input }) => withLink(ctx, await invite(ctx.hub, ctx.caller, input))),

  withdraw: adminProcedure("members:write")
    .meta(rest("DELETE /api/admin/invitations/{id}", "Withdraw an invitation", 204))
    .input(byId)
    .output(z.void())
    .mutation(({ ctx, input }) => withdrawInvitation(ctx.hub, ctx.caller, input.id)),
});

export const groupsRouter = router({
  list: adminProcedure("members:read")
    .meta(rest("GET /api/admin/groups", "List groups"))
    .input(page)
    .output(z.array(group))
    .query(async ({ ctx, input }) => pageOf(await listGroups(ctx.hub, ctx.caller), input)),

  create: adminProcedure("members:write")
    .meta(rest("POST /api/admin/groups", "Make a group", 201))
    .input(z.strictObject({ name }))
    .output(group)
    .mutation(({ ctx, input }) => createGroup(ctx.hub, ctx.caller, input.name)),

  rename: adminProcedure("members:write")
    .meta(rest("PATCH /api/admin/groups/{id}", "Rename a group", 204))
    .input(byId.extend({ name }))
    .output(z.void())
    .mutation(({ ctx, input }) => renameGroup(ctx.hub, ctx.caller, input)),

  delete: adminProcedure("members:write")
    .meta(rest("DELETE /api/admin/groups/{id}", "Delete a group, with its grants", 204))
    .input(byId)
    .output(z.void())
    .mutation(({ ctx, input }) => deleteGroup(ctx.hub, ctx.caller, input.id)),

  addMember: adminProcedure("members:write")
    .meta(rest("PUT /api/admin/groups/{id}/members/{user_id}", "Put a person in a group", 204))
    .input(byId.extend({ user_id: id }))
    .output(z.void())
    .mutation(({ ctx, input }) => setInGroup(ctx.hub, ctx.caller, input, true)),

  removeMember: adminProcedure("members:write")
    .meta(rest("DELETE /api/admin/groups/{id}/members/{user_id}", "Take a person out of a group", 204))
    .input(byId.extend({ user_id: id }))
    .output(z.void())
    .mutation(({ ctx, input }) => setInGroup(ctx.hub, ctx.caller, input, false)),
});
