import { randomBytes } from "node:crypto";
import { z } from "zod";
import { actorIn, DEFAULT_ORGANIZATION, madeBy, personActor } from "@/server/core/audit/actor";
import { audit } from "@/server/core/audit/record";
import { change, type Change } from "@/server/core/database/change";
import type { Invitation, Organization, User } from "@/server/core/database/generated/client";
import { newId } from "@/server/core/database/ids";
import type { Tables } from "@/server/core/database/open";
import { HubError } from "@/server/core/errors";
import { sha256 } from "@/server/core/hashing";
import { id, inDays, maker, makerOf, strings, time } from "@/server/core/schemas";
import { changeGrants } from "../access/grants";
import { type SharedObject, sharedObjects } from "../access/objects";
import { rightsOf } from "../access/rights";
import type { Caller, Visit } from "../caller/caller";
import { isFullAdmin, requireFullAdmin, requireWholeOrganization } from "../caller/reach";
import type { Identity } from "../identity";
import { rightsOfKey, statusOf } from "../keys/admit";
import { groupFor } from "./groups";
import { role } from "./members";

export const newInvitation = z.strictObject({
  role: role.default("member"),
  group_ids: z.array(id).max(100).default([]),
  printer_ids: z
    .array(id)
    .max(1000)
    .default([])
    .describe("Ids or slugs of the printers that they may print on."),
  note: z.string().trim().max(100).nullish().describe("Whom it is for."),
  expires_days: z.int().min(1).max(30).default(7),
});

export const invitation = z
  .object({
    id: z.string(),
    role,
    group_ids: strings,
    printer_ids: strings,
    note: z.string().nullable(),
    made_by: maker,
    expires_at: time,
  })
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
  return {
    id,
    note,
    group_ids,
    printer_ids: strings.parse(row.printerIds ?? []),
    role: role.parse(row.role),
    made_by: makerOf(row),
    expires_at: expiresAt.toISOString(),
  };
}

export type Invited = Omit<z.infer<typeof issuedInvitation>, "url">;

async function printersIn(db: Tables, organizationId: string): Promise<SharedObject[]> {
  return (await sharedObjects(db, "printer", { organizationId })).filter(({ slug }) => slug);
}

function idAmong(printers: SharedObject[], named: string): string {
  const printer = printers.find(({ id, slug }) => id === named || slug === named);
  if (!printer)
    throw new HubError("printer_not_found", "There is no such printer. /api/printers lists them.");
  return printer.id;
}

export async function addInvitation(
  tx: Change,
  caller: Caller,
  organizationId: string,
  { role, group_ids, printer_ids, note, expires_days }: z.infer<typeof newInvitation>,
): Promise<Invited> {
  requireFullAdmin(caller, "invite people");
  const actor = actorIn(organizationId, caller);
  for (const id of group_ids) await groupFor(tx.db, actor, id);
  const printers = await printersIn(tx.db, organizationId);
  const printerIds = [...new Set(printer_ids.map((named) => idAmong(printers, named)))];
  const token = randomBytes(32).toString("base64url");
  const row = await tx.db.invitation.create({
    data: {
      ...{ role, note, groupIds: group_ids, printerIds },
      ...madeBy(actor),
      id: newId(),
      organizationId,
      tokenHash: sha256(token),
      invitedBy: caller.id,
      expiresAt: inDays(expires_days),
    },
  });
  const names = printers.filter(({ id }) => printerIds.includes(id)).map(({ name }) => name);
  await audit(
    tx,
    actor,
    "invitation.created",
    { id: row.id, name: note },
    { role, ...(names.length > 0 && { printers: names }) },
  );
  return { ...toInvitation(row), token };
}

export function invite(
  hub: Identity,
  caller: Caller,
  input: z.infer<typeof newInvitation>,
): Promise<Invited> {
  return change(hub, (tx) => addInvitation(tx, caller, caller.organizationId, input));
}

export async function listInvitations(hub: Identity, { organizationId }: Caller): Promise<Invitation[]> {
  const open: Invitation[] = [];
  const where = { organizationId, expiresAt: { gt: new Date() } };
  for (const row of await hub.db.invitation.findMany({ where, orderBy: { id: "desc" } }))
    if (await mayStillInvite(hub, row)) open.push(row);
  return open;
}

export function withdrawInvitation(hub: Identity, caller: Caller, id: string): Promise<void> {
  requireWholeOrganization(caller, "withdraw invitations");
  return change(hub, async (tx) => {
    const row = await tx.db.invitation.findUnique({ where: { id, organizationId: caller.organizationId } });
    if (!row) throw new HubError("not_found", "There is no such invitation.");
    await withdraw(tx, caller, row);
  });
}

export async function withdraw(tx: Change, caller: Caller, { id, note }: Invitation): Promise<void> {
  await tx.db.invitation.delete({ where: { id } });
  await audit(tx, caller, "invitation.deleted", { id, name: note });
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

async function mayStillInvite(
  hub: Identity,
  { id, invitedBy, organizationId }: Invitation,
): Promise<boolean> {
  if (!invitedBy) return false;
  const key = await hub.db.apiKey.findUnique({ where: { id: invitedBy }, include: { secrets: true } });
  if (key) {
    // Ids sort by age.
    const wasRotated = key.secrets.some((secret) => secret.id > id);
    return (
      !wasRotated && statusOf(key) === "active" && isFullAdmin({ key, ...(await rightsOfKey(hub, key)) })
    );
  }
  const isAdminOf = async (id: string): Promise<boolean> =>
    (await rightsOf(hub, invitedBy, id))?.role === "admin";
  return (await isAdminOf(organizationId)) || isAdminOf(DEFAULT_ORGANIZATION);
}

/** A link is worth no more than its maker's rights are now, or it would be their way back in. */
export async function openInvitation(hub: Identity, token: string): ReturnType<typeof invitationWith> {
  const found = await invitationWith(hub.db, token);
  if (!(await mayStillInvite(hub, found))) throw invalidInvitation();
  return found;
}

/** Call `openInvitation` first. Uses the invitation up, and answers with the id of the organization that the person is now in. */
export async function redeem(
  hub: Identity,
  { sourceIp }: Visit,
  tx: Change,
  token: string,
  person: User,
): Promise<string> {
  const { id, organizationId, role, groupIds, printerIds, note } = await invitationWith(tx.db, token);
  await tx.db.invitation.delete({ where: { id } });
  const actor = personActor(person, organizationId, sourceIp);
  const groups = await tx.db.group.findMany({ where: { id: { in: strings.parse(groupIds) } } });
  const user = `user:${person.id}`;
  await audit(tx, actor, "invitation.accepted", { id, name: note }, { role });
  const [invitedTo, held] = [
    strings.parse(printerIds ?? []),
    await hub.relations.within(tx).read({ user, object: "printer:" }),
  ];
  // Somebody who is a member already has one grant on a printer, and an owner keeps theirs.
  const printers = (await printersIn(tx.db, organizationId))
    .flatMap(({ id }) => (invitedTo.includes(id) ? `printer:${id}` : []))
    .filter((object) => !held.some((one) => one.object === object && one.relation === "owner"));
  await changeGrants(hub, tx, actor, {
    deletes: held.filter(({ object, relation }) => relation === "viewer" && printers.includes(object)),
    writes: [
      { user, relation: role, object: `organization:${organizationId}` },
      ...groups.map((group) => ({ user, relation: "member", object: `group:${group.id}` })),
      ...printers.map((object) => ({ user, relation: "operator", object })),
    ],
  });
  return organizationId;
}
