import { z } from "zod";
import { audit } from "@/server/core/audit/record";
import { change } from "@/server/core/database/change";
import type { ApiKey } from "@/server/core/database/generated/client";
import type { Tables } from "@/server/core/database/open";
import { HubError, invalid } from "@/server/core/errors";
import { slug, strings } from "@/server/core/schemas";
import type { Caller } from "../caller/caller";
import { BUILT_IN_ROLES } from "../caller/permissions";
import { requireLasting, requireWholeOrganization } from "../caller/reach";
import type { Identity } from "../identity";
import { keepingAnAdmin } from "./last-admin";
import { requireAllOf, requireNoMoreRights } from "./rights";
import { standsForAny } from "./scopes";

export const roleInput = z.strictObject({
  name: slug,
  description: z.string().trim().max(200).nullish(),
  permissions: strings.min(1).max(100),
});

export const role = z.object({
  name: z.string(),
  description: z.string().nullable(),
  permissions: strings,
  built_in: z.boolean(),
});

type Role = z.infer<typeof role>;

export async function listRoles(db: Tables, organizationId: string): Promise<Role[]> {
  const own = await db.role.findMany({ where: { organizationId }, orderBy: { name: "asc" } });
  return [
    ...BUILT_IN_ROLES.map((row) => ({ ...row, permissions: [...row.permissions], built_in: true })),
    ...own.map(({ name, description, permissions }) => ({
      name,
      description,
      permissions: strings.parse(permissions),
      built_in: false,
    })),
  ];
}

async function holdersOf(db: Tables, organizationId: string, name: string): Promise<ApiKey[]> {
  const keys = await db.apiKey.findMany({ where: { organizationId, revokedAt: null, retiredAt: null } });
  return keys.filter((key) => strings.parse(key.scopes).includes(name));
}

async function requireGivable(db: Tables, caller: Caller, permissions: string[]): Promise<void> {
  for (const [at, pattern] of permissions.entries()) {
    if (!(await standsForAny(db, caller.organizationId, [pattern])))
      throw invalid(`permissions.${at}`, "is not a permission. /api/admin/permissions lists them");
  }
  await requireAllOf(db, caller, permissions);
}

/** Changing a role changes every key that has it, so the caller must hold all that it gave and will give. */
async function changeable(db: Tables, caller: Caller, name: string): Promise<Role> {
  requireWholeOrganization(caller, "change roles");
  const found = (await listRoles(db, caller.organizationId)).find((row) => row.name === name);
  if (!found) throw new HubError("not_found", "There is no such role.");
  if (found.built_in)
    throw new HubError("invalid_state", `The ${name} role is built in. Make one of your own.`);
  await requireAllOf(db, caller, found.permissions);
  return found;
}

export function createRole(hub: Identity, caller: Caller, input: z.infer<typeof roleInput>): Promise<Role> {
  const { organizationId } = caller;
  const { name, description = null, permissions } = input;
  requireWholeOrganization(caller, "make roles");
  return change(hub, async (tx) => {
    await requireGivable(tx.db, caller, permissions);
    if ((await listRoles(tx.db, organizationId)).some((row) => row.name === name)) {
      throw new HubError("already_exists", `There is already a role named ${name}.`, { field: "name" });
    }
    await tx.db.role.create({ data: { organizationId, name, description, permissions } });
    await audit(tx, caller, "role.created", { id: name, name }, { permissions });
    return { name, description, permissions, built_in: false };
  });
}

export function updateRole(
  hub: Identity,
  caller: Caller,
  { name, ...given }: Partial<z.infer<typeof roleInput>> & { name: string },
): Promise<Role> {
  const { organizationId } = caller;
  return change(hub, async (tx) => {
    const before = await changeable(tx.db, caller, name);
    const { permissions = before.permissions, description = before.description } = given;
    requireLasting(caller, "change roles");
    if (given.permissions) await requireGivable(tx.db, caller, permissions);
    for (const key of await holdersOf(tx.db, organizationId, name))
      await requireNoMoreRights(tx.db, caller, key);
    await keepingAnAdmin(hub, tx, organizationId, () =>
      tx.db.role.update({
        where: { organizationId_name: { organizationId, name } },
        data: { permissions, description },
      }),
    );
    await audit(
      tx,
      caller,
      "role.updated",
      { id: name, name },
      { from: before.permissions, to: permissions },
    );
    tx.announce({ type: "access.changed" });
    return { ...before, permissions, description };
  });
}

export function deleteRole(hub: Identity, caller: Caller, name: string): Promise<void> {
  const { organizationId } = caller;
  return change(hub, async (tx) => {
    await changeable(tx.db, caller, name);
    const [holder] = await holdersOf(tx.db, organizationId, name);
    if (holder)
      throw new HubError("in_use", `The key "${holder.name}" has this role. Change or revoke it first.`);
    await tx.db.role.delete({ where: { organizationId_name: { organizationId, name } } });
    await audit(tx, caller, "role.deleted", { id: name, name });
  });
}
