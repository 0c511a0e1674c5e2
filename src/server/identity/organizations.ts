import { z } from "zod";
import { audit } from "@/server/core/audit/record";
import { change, type Change } from "@/server/core/database/change";
import type { Organization } from "@/server/core/database/generated/client";
import type { Tables } from "@/server/core/database/open";
import { HubError } from "@/server/core/errors";
import { name, slug, time } from "@/server/core/schemas";
import { grantTools } from "./access/tools";
import type { Caller } from "./caller/caller";
import type { Identity } from "./identity";
import { addInvitation, type Invited, issuedInvitation, newInvitation } from "./people/invitations";

export const newOrganization = z.strictObject({ id: slug, name });

export const organization = z
  .object({ id: z.string(), name: z.string(), created_at: time })
  .meta({ id: "Organization" });

export const foundedOrganization = organization.extend({
  invitation: issuedInvitation.describe("For its first admin."),
});

export function toOrganization({ id, name, createdAt }: Organization): z.infer<typeof organization> {
  return { id, name, created_at: createdAt.toISOString() };
}

async function requireOrganization(db: Tables, id: string): Promise<Organization> {
  const found = await db.organization.findUnique({ where: { id } });
  if (!found) throw new HubError("not_found", "There is no such organization.");
  return found;
}

const FOR_AN_ADMIN = newInvitation.parse({ role: "admin" });

/** With everybody's tools, and nothing else. */
export async function addOrganization(
  hub: Identity,
  tx: Change,
  data: z.infer<typeof newOrganization>,
): Promise<Organization> {
  if (await tx.db.organization.findUnique({ where: { id: data.id } })) {
    throw new HubError("already_exists", `There is already an organization ${data.id}.`, { field: "id" });
  }
  const row = await tx.db.organization.create({ data: { ...data, settings: {} } });
  await grantTools(hub, tx, row.id);
  return row;
}

export function addAdminInvitation(tx: Change, caller: Caller, id: string): Promise<Invited> {
  return addInvitation(tx, caller, id, FOR_AN_ADMIN);
}

export function inviteAdmin(hub: Identity, caller: Caller, id: string): Promise<Invited> {
  return change(hub, async (tx) => {
    await audit(tx, caller, "organization.admin_invited", await requireOrganization(tx.db, id));
    return addAdminInvitation(tx, caller, id);
  });
}

export function renameOrganization(
  hub: Identity,
  caller: Caller,
  { id, name }: { id: string; name: string },
): Promise<z.infer<typeof organization>> {
  return change(hub, async (tx) => {
    const before = await requireOrganization(tx.db, id);
    await audit(tx, caller, "organization.updated", { id, name }, { name: { from: before.name, to: name } });
    return toOrganization(await tx.db.organization.update({ where: { id }, data: { name } }));
  });
}
