import { z } from "zod";
import { audit } from "@/server/core/audit/record";
import type { Actor, Caller } from "./caller/caller";
import { change } from "@/server/core/database/change";
import type { Organization } from "@/server/core/database/generated/client";
import type { Tables } from "@/server/core/database/open";
import { HubError } from "@/server/core/errors";
import type { CallerContext } from "@/server/api/http/context";
import { addInvitation, issuedInvitation, newInvitation } from "./people/invitations";
import type { Store } from "@/server/api/runtime";
import { name, slug, time } from "@/server/core/schemas";
import { addOrganization } from "@/server/printing/new-organization";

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

/** Its own audit log shows that a hub admin acted, but not who: they are of another organization. */
const hubAdminIn = (organizationId: string): Actor => ({
  organizationId,
  name: "hub admin",
  key: null,
  userId: null,
  sourceIp: null,
});

const FOR_AN_ADMIN = newInvitation.parse({ role: "admin" });

export function createOrganization(
  ctx: CallerContext,
  input: z.infer<typeof newOrganization>,
): Promise<z.infer<typeof foundedOrganization>> {
  return change(ctx.hub, async (tx) => {
    if (await tx.db.organization.findUnique({ where: { id: input.id } })) {
      throw new HubError("already_exists", `There is already an organization ${input.id}.`, { field: "id" });
    }
    const row = await addOrganization(ctx.hub, tx, input);
    await audit(tx, ctx.caller, "organization.created", row);
    return {
      ...toOrganization(row),
      invitation: await addInvitation(ctx, tx, hubAdminIn(row.id), FOR_AN_ADMIN),
    };
  });
}

export function inviteAdmin(ctx: CallerContext, id: string): Promise<z.infer<typeof issuedInvitation>> {
  return change(ctx.hub, async (tx) => {
    await audit(tx, ctx.caller, "organization.admin_invited", await requireOrganization(tx.db, id));
    return addInvitation(
      ctx,
      tx,
      id === ctx.caller.organizationId ? ctx.caller : hubAdminIn(id),
      FOR_AN_ADMIN,
    );
  });
}

export function renameOrganization(
  hub: Store,
  caller: Caller,
  { id, name }: { id: string; name: string },
): Promise<z.infer<typeof organization>> {
  return change(hub, async (tx) => {
    const before = await requireOrganization(tx.db, id);
    await audit(tx, caller, "organization.updated", { id, name }, { name: { from: before.name, to: name } });
    return toOrganization(await tx.db.organization.update({ where: { id }, data: { name } }));
  });
}
