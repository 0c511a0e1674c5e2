import { z } from "zod";
import { HubError } from "@/server/core/errors";
import { byId, id, name } from "@/server/core/schemas";
import { organizationsOf } from "@/server/identity/access/rights";
import { requirePerson } from "@/server/identity/caller/reach";
import {
  changePassword,
  endSession,
  listSessions,
  passwordChange,
  rename,
  session,
} from "@/server/identity/people/account";
import { openInvitation } from "@/server/identity/people/invitations";
import { acceptance, invitationToken, joinAs, joinWithPassword } from "@/server/identity/people/join";
import { role, signInMethod } from "@/server/identity/people/members";
import { preferOrganization, signInAs } from "../door/browser";
import { refuseCrossSite } from "../door/cross-site";
import { guard } from "../door/guard";
import { openProcedure, readProcedure, rest, router } from "../trpc";

const account = z.object({
  id: z.string(),
  username: z.string(),
  name: z.string(),
  signs_in_with: signInMethod,
  organizations: z.array(z.object({ id: z.string(), name: z.string() })),
});

export const accountRouter = router({
  read: readProcedure()
    .meta(rest("GET /api/account", "Read your account"))
    .output(account)
    .query(async ({ ctx: { hub, caller } }) => {
      const user = await requirePerson(hub, caller);
      const where = { id: { in: await organizationsOf(hub, user.id) } };
      const organizations = await hub.db.organization.findMany({ where, orderBy: { name: "asc" } });
      return { ...user, signs_in_with: user.method, organizations };
    }),

  rename: readProcedure()
    .meta(rest("PATCH /api/account", "Change your name", 204))
    .input(z.strictObject({ name }))
    .output(z.void())
    .mutation(({ ctx, input }) => rename(ctx.hub, ctx.caller, input.name)),

  changePassword: readProcedure()
    .meta(rest("PUT /api/account/password", "Change your password, which ends your other sessions", 204))
    .input(passwordChange)
    .output(z.void())
    .mutation(({ ctx, input }) => changePassword(ctx.hub, ctx.caller, input)),

  switchOrganization: readProcedure()
    .meta(rest("PUT /api/account/organization", "Work in another of your organizations", 204))
    .input(z.strictObject({ organization_id: id }))
    .output(z.void())
    .mutation(async ({ ctx, input: { organization_id } }) => {
      const own = await organizationsOf(ctx.hub, (await requirePerson(ctx.hub, ctx.caller)).id);
      if (!own.includes(organization_id)) throw new HubError("not_found", "You are in no such organization.");
      preferOrganization(ctx, organization_id);
    }),

  sessions: readProcedure()
    .meta(rest("GET /api/account/sessions", "List where you are signed in"))
    .output(z.array(session))
    .query(({ ctx }) => listSessions(ctx.hub, ctx.caller)),

  endSession: readProcedure()
    .meta(rest("DELETE /api/account/sessions/{id}", "End one of your sessions", 204))
    .input(byId)
    .output(z.void())
    .mutation(({ ctx, input }) => endSession(ctx.hub, ctx.caller, input.id)),

  invitation: openProcedure
    .meta(rest("POST /api/invitations/inspect", "Say what an invitation is for"))
    .input(invitationToken)
    .output(z.object({ organization_name: z.string(), role }))
    .query(async ({ ctx, input }) => {
      const found = await openInvitation(ctx.hub, input.token);
      return { organization_name: found.organization.name, role: role.parse(found.role) };
    }),

  join: openProcedure
    .meta(rest("POST /api/invitations/accept", "Accept an invitation, and be signed in", 204))
    .input(acceptance)
    .output(z.void())
    .mutation(async ({ ctx, input: { username, ...input } }) => {
      const { hub, visit } = ctx;
      refuseCrossSite(ctx.request);
      if (username !== undefined) {
        const { user, organizationId } = await joinWithPassword(hub, visit, { ...input, username });
        return signInAs(ctx, user, organizationId);
      }
      // A spent invitation is the better thing to be told than a missing sign-in.
      await openInvitation(hub, input.token);
      const user = await requirePerson(hub, await guard(ctx));
      preferOrganization(ctx, await joinAs(hub, visit, input.token, user));
    }),
});
