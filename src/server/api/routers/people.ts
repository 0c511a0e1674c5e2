import { z } from "zod";
import { HubError } from "@/server/core/errors";
import { byId, id, name, pageOf, paging } from "@/server/core/schemas";
import { apiKey, toApiKey } from "@/server/identity/keys/schemas";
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
import {
  madeWith,
  memberChanges,
  removal,
  removeMember,
  updateMember,
} from "@/server/identity/people/manage";
import { listMembers, member, rolesIn } from "@/server/identity/people/members";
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
    .meta(rest("PATCH /api/admin/members/{id}", "Change a person's role or quota, or block them", 204))
    .input(memberChanges)
    .output(z.void())
    .mutation(({ ctx, input }) => updateMember(ctx.hub, ctx.caller, input)),

  made: adminProcedure("members:read")
    .meta(
      rest(
        "GET /api/admin/members/{id}/made",
        "List the service keys and invitations that a person has made",
      ),
    )
    .input(byId)
    .output(
      z.object({
        keys: z.array(apiKey.pick({ id: true, name: true, scopes: true, last_used_at: true })),
        invitations: z.array(invitation),
      }),
    )
    .query(async ({ ctx: { hub, caller }, input }) => {
      if (!(await rolesIn(hub.relations, caller.organizationId)).has(input.id))
        throw new HubError("not_found", "There is no such member.");
      const { keys, invitations } = await madeWith(hub.db, caller, input.id);
      return { keys: keys.map(toApiKey), invitations: invitations.map(toInvitation) };
    }),

  remove: adminProcedure("members:write")
    .meta(rest("DELETE /api/admin/members/{id}", "Remove a person, with their grants and keys", 204))
    .input(removal)
    .output(z.void())
    .mutation(({ ctx, input }) => removeMember(ctx.hub, ctx.caller, input)),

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
