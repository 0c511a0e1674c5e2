import { z } from "zod";
import { audit } from "@/server/core/audit/record";
import { change, type Change } from "@/server/core/database/change";
import type { ApiKey, Invitation, User } from "@/server/core/database/generated/client";
import type { Tables } from "@/server/core/database/open";
import { byId } from "@/server/core/schemas";
import { changeGrants, grantsTo, setGrant } from "../access/grants";
import { organizationsOf } from "../access/rights";
import type { Caller } from "../caller/caller";
import { requireFullAdmin, requireLasting, requireWholeOrganization } from "../caller/reach";
import type { Identity } from "../identity";
import { statusOf } from "../keys/admit";
import { revoke } from "../keys/edit";
import { requireAnAdmin } from "../keys/last-admin";
import { requireNoMoreRights } from "../keys/rights";
import { labelQuota } from "../policy";
import { withdraw } from "./invitations";
import { memberFor, requireMember, role } from "./members";

export const memberChanges = byId.extend({
  role: role.optional(),
  blocked: z
    .boolean()
    .optional()
    .describe("Shuts them out with their keys, however they sign in, and keeps their grants."),
  daily_label_quota: labelQuota
    .nullish()
    .describe("Over their sessions and keys. Null: the default in the settings."),
});

export const removal = byId.extend({
  revoke_made: z
    .boolean()
    .default(false)
    .describe("Also end the service keys and invitations that they made."),
});

const isOpen = (key: ApiKey): boolean => ["active", "disabled"].includes(statusOf(key));

/** The person's keys stand and fall with them, so the caller has to be up to each. */
async function keysOf(tx: Change, caller: Caller, ownerId: string): Promise<ApiKey[]> {
  const keys = await tx.db.apiKey.findMany({ where: { organizationId: caller.organizationId, ownerId } });
  for (const key of keys.filter(isOpen)) await requireNoMoreRights(tx.db, caller, key);
  return keys;
}

/** Links that they handed out must not be their way back in. */
async function endAsAdmin(
  hub: Identity,
  tx: Change,
  { organizationId }: Caller,
  { id }: User,
): Promise<void> {
  const keys = await tx.db.apiKey.findMany({ where: { organizationId, ownerId: id } });
  await tx.db.invitation.deleteMany({
    where: { organizationId, invitedBy: { in: [id, ...keys.map((key) => key.id)] } },
  });
  await requireAnAdmin(hub, tx, organizationId, { besides: id });
}

export function updateMember(
  hub: Identity,
  caller: Caller,
  { id, role, blocked, daily_label_quota: dailyLabelQuota }: z.infer<typeof memberChanges>,
): Promise<void> {
  const { organizationId } = caller;
  requireWholeOrganization(caller, "manage members");
  return change(hub, async (tx) => {
    const person = await memberFor(hub, tx, caller, id);
    const wasAdmin = person.role === "admin";
    if (role === "admin" || (wasAdmin && (role || blocked !== undefined)))
      requireFullAdmin(caller, "make, block or remove admins");
    if (wasAdmin && (blocked || (role ?? "admin") !== "admin")) await endAsAdmin(hub, tx, caller, person);

    const where = { userId_organizationId: { userId: id, organizationId } };
    const before = await tx.db.memberTerms.upsert({
      where,
      create: { userId: id, organizationId },
      update: {},
    });
    const after = await tx.db.memberTerms.update({ where, data: { blocked, dailyLabelQuota } });
    if (after.blocked !== before.blocked) {
      if (!after.blocked) requireLasting(caller, "unblock people");
      await keysOf(tx, caller, id);
      await audit(tx, caller, after.blocked ? "member.blocked" : "member.unblocked", person);
      tx.announce({ type: "access.changed" });
    }
    const quota = { from: before.dailyLabelQuota, to: after.dailyLabelQuota };
    if (quota.from !== quota.to)
      await audit(tx, caller, "member.updated", person, { daily_label_quota: quota });
    if (role)
      await setGrant(hub, tx, caller, {
        user: `user:${id}`,
        relation: role,
        object: `organization:${organizationId}`,
      });
  });
}

/** What would outlive a person: service keys whose secret they were shown, and invitations. */
export async function madeWith(
  db: Tables,
  { organizationId }: Caller,
  userId: string,
): Promise<{ keys: ApiKey[]; invitations: Invitation[] }> {
  const rotated = await db.auditEvent.findMany({
    where: { organizationId, userId, action: "api_key.rotated" },
  });
  const OR = [{ makerUserId: userId }, { id: { in: rotated.flatMap(({ targetId }) => targetId ?? []) } }];
  const keys = await db.apiKey.findMany({
    where: { organizationId, ownerId: null, OR },
    orderBy: { id: "desc" },
  });
  const invitations = await db.invitation.findMany({
    where: { organizationId, makerUserId: userId, expiresAt: { gt: new Date() } },
  });
  return { keys: keys.filter(isOpen), invitations };
}

/** Takes the person out of the organization, with their grants and their keys in it. */
export async function removeMember(
  hub: Identity,
  caller: Caller,
  { id, revoke_made }: z.infer<typeof removal>,
): Promise<void> {
  const { organizationId } = caller;
  requireWholeOrganization(caller, "manage members");
  await requireMember(hub, caller, id);
  const staysElsewhere = (await organizationsOf(hub, id)).some((one) => one !== organizationId);
  return change(hub, async (tx) => {
    const person = await memberFor(hub, tx, caller, id);
    if (person.role === "admin") requireFullAdmin(caller, "make, block or remove admins");
    const made = revoke_made ? await madeWith(tx.db, caller, id) : { keys: [], invitations: [] };
    for (const key of made.keys) await requireNoMoreRights(tx.db, caller, key);
    for (const invitation of made.invitations) await withdraw(tx, caller, invitation);
    for (const key of [...(await keysOf(tx, caller, id)), ...made.keys]) await revoke(tx, caller, key);
    if (person.role === "admin") await endAsAdmin(hub, tx, caller, person);
    else if (made.keys.length > 0) await requireAnAdmin(hub, tx, organizationId, { anywhere: false });

    // A later invitation must not sign their old browsers in again.
    if (!staysElsewhere) await tx.db.session.deleteMany({ where: { userId: id } });
    await audit(tx, caller, "member.removed", person);
    await changeGrants(hub, tx, caller, { deletes: await grantsTo(hub, tx, organizationId, `user:${id}`) });
  });
}
