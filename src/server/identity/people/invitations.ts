import { randomBytes } from "node:crypto";
import { z } from "zod";
import { changeGrants } from "../access/grants";
import { requireFullAdmin, requireWholeOrganization } from "../caller/reach";
import { rightsOf } from "../access/rights";
import { audit } from "@/server/core/audit/record";
import { type Actor, type Caller, personActor } from "../caller/caller";
import { sha256 } from "@/server/core/hashing";
import { change, type Change } from "@/server/core/database/change";
import type { Invitation, Organization, User } from "@/server/core/database/generated/client";
import { newId } from "@/server/core/database/ids";
import type { Tables } from "@/server/core/database/open";
import { HubError } from "@/server/core/errors";
import type { CallerContext, Context } from "@/server/api/http/context";
import { publicUrl } from "@/server/api/http/public-url";
import { rightsOfKey, statusOf } from "../keys/admit";
import { DEFAULT_ORGANIZATION } from "@/server/printing/new-organization";
import type { Store } from "@/server/api/runtime";
import { id, inDays, strings, time } from "@/server/core/schemas";
import { groupFor } from "./groups";
import { role } from "./members";

export const newInvitation = z.strictObject({
  role: role.default("member"),
  group_ids: z.array(id).max(100).default([]),
  note: z.string().trim().max(100).nullish().describe("Whom it is for."),
  expires_days: z.int().min(1).max(30).default(7),
});

export const invitation = z
  .object({ id: z.string(), role, group_ids: strings, note: z.string().nullable(), expires_at: time })
  .meta({ id: "Invitation" });

export const issuedInvitation = invitation.extend({
  url: z.string().describe("Shown this once. It works once."),
  token: z.string(),
});

export function toInvitation({
  id,
  note,
  groupIds,
  expiresAt,
  ...row
}: Invitation): z.infer<typeof invitation> {
  const group_ids = strings.parse(groupIds);
  return { id, note, group_ids, role: role.parse(row.role), expires_at: expiresAt.toISOString() };
}

/** The token stands in the link's fragment, which reaches no server's log. */
export async function addInvitation(
  ctx: CallerContext,
  tx: Change,
  actor: Actor,
  { role, group_ids, note, expires_days }: z.infer<typeof newInvitation>,
): Promise<z.infer<typeof issuedInvitation>> {
  for (const id of group_ids) await groupFor(tx.db, actor, id);
  const token = randomBytes(32).toString("base64url");
  const row = await tx.db.invitation.create({
    data: {
      ...{ role, note, groupIds: group_ids },
      id: newId(),
      organizationId: actor.organizationId,
      tokenHash: sha256(token),
      invitedBy: ctx.caller.id,
      expiresAt: inDays(expires_days),
    },
  });
  await audit(tx, actor, "invitation.created", { id: row.id, name: note }, { role });
  return { ...toInvitation(row), token, url: `${publicUrl(ctx)}/join#${token}` };
}

export function invite(
  ctx: CallerContext,
  input: z.infer<typeof newInvitation>,
): Promise<z.infer<typeof issuedInvitation>> {
  requireFullAdmin(ctx.caller, "invite people");
  return change(ctx.hub, (tx) => addInvitation(ctx, tx, ctx.caller, input));
}

export function listInvitations(hub: Store, { organizationId }: Caller): Promise<Invitation[]> {
  return hub.db.invitation.findMany({
    where: { organizationId, expiresAt: { gt: new Date() } },
    orderBy: { id: "desc" },
  });
}

export function withdrawInvitation(hub: Store, caller: Caller, id: string): Promise<void> {
  requireWholeOrganization(caller, "withdraw invitations");
  return change(hub, async (tx) => {
    const row = await tx.db.invitation.findUnique({ where: { id, organizationId: caller.organizationId } });
    if (!row) throw new HubError("not_found", "There is no such invitation.");
    await tx.db.invitation.delete({ where: { id } });
    await audit(tx, caller, "invitation.deleted", { id, name: row.note });
  });
}

async function invitationWith(
  db: Tables,
  token: string,
): Promise<Invitation & { organization: Organization }> {
  const found = await db.invitation.findUnique({
    where: { tokenHash: sha256(token), expiresAt: { gt: new Date() } },
    include: { organization: true },
  });
  if (!found) throw invalidInvitation();
  return found;
}

function invalidInvitation(): HubError {
  return new HubError(
    "invitation_invalid",
    "This invitation has been used or has expired. Ask for a new one.",
  );
}

async function mayStillInvite(hub: Store, { invitedBy, organizationId }: Invitation): Promise<boolean> {
  if (!invitedBy) return false;
  const key = await hub.db.apiKey.findUnique({ where: { id: invitedBy } });
  if (key)
    return statusOf(key) === "active" && (await rightsOfKey(hub, key)).permissions.has("members:write");
  const isAdminOf = async (id: string): Promise<boolean> =>
    (await rightsOf(hub, invitedBy, id))?.role === "admin";
  return (await isAdminOf(organizationId)) || isAdminOf(DEFAULT_ORGANIZATION);
}

/** A link is worth no more than its maker's rights are now, or it would be their way back in. */
export async function openInvitation(hub: Store, token: string): ReturnType<typeof invitationWith> {
  const found = await invitationWith(hub.db, token);
  if (!(await mayStillInvite(hub, found))) throw invalidInvitation();
  return found;
}

/** Call `openInvitation` first. Uses the invitation up, and answers with the id of the organization that the person is now in. */
export async function redeem(
  { hub, sourceIp }: Context,
  tx: Change,
  token: string,
  person: User,
): Promise<string> {
  const { id, organizationId, role, groupIds, note } = await invitationWith(tx.db, token);
  await tx.db.invitation.delete({ where: { id } });
  const actor = personActor(person, organizationId, sourceIp);
  const groups = await tx.db.group.findMany({ where: { id: { in: strings.parse(groupIds) } } });
  const user = `user:${person.id}`;
  await audit(tx, actor, "invitation.accepted", { id, name: note }, { role });
  await changeGrants(hub, tx, actor, {
    writes: [
      { user, relation: role, object: `organization:${organizationId}` },
      ...groups.map((group) => ({ user, relation: "member", object: `group:${group.id}` })),
    ],
  });
  return organizationId;
}
