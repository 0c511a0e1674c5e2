import { z } from "zod";
import { audit } from "@/server/core/audit/record";
import { change } from "@/server/core/database/change";
import type { Tables } from "@/server/core/database/open";
import { HubError } from "@/server/core/errors";
import { name as oneLine, strings } from "@/server/core/schemas";
import type { Caller } from "../caller/caller";
import { DANGERS, DESCRIPTIONS, expand, PERMISSIONS, scopeWith } from "../caller/permissions";
import { requireWholeOrganization } from "../caller/reach";
import type { Identity } from "../identity";

const MAX_OWN = 500;

export const newPermission = z.strictObject({
  name: z
    .string()
    .max(64)
    .regex(
      /^[a-z0-9][a-z0-9_.-]*:[a-z0-9][a-z0-9_.:-]*$/,
      "must be a subject and an action in lower case, such as orders:read",
    )
    .refine(
      (name) => expand(name.replace(/:.*/, ":*")).length === 0,
      "has a subject of the hub's own. Choose another",
    ),
  description: oneLine.or(z.literal("")).default(""),
});

export const permissionView = z.object({
  name: z.string(),
  description: z.string(),
  scope: z.string(),
  danger: z.string().nullable().describe("Why to think twice before giving it."),
  own: z.boolean().describe("The organization's own, which has no effect inside the hub."),
});

type View = z.infer<typeof permissionView>;

const ownView = ({ name, description }: z.infer<typeof newPermission>): View => ({
  name,
  description,
  scope: "admin",
  danger: null,
  own: true,
});

export async function listPermissions(db: Tables, organizationId: string): Promise<View[]> {
  const own = await db.ownPermission.findMany({ where: { organizationId }, orderBy: { name: "asc" } });
  return [
    ...PERMISSIONS.map((name) => ({
      name,
      description: DESCRIPTIONS[name],
      scope: scopeWith(name),
      danger: DANGERS[name] ?? null,
      own: false,
    })),
    ...own.map(ownView),
  ];
}

export function createPermission(
  hub: Identity,
  caller: Caller,
  input: z.infer<typeof newPermission>,
): Promise<View> {
  const [{ organizationId }, { name }] = [caller, input];
  requireWholeOrganization(caller, "add permissions");
  return change(hub, async (tx) => {
    const all = await tx.db.ownPermission.findMany({ where: { organizationId } });
    if (all.some((one) => one.name === name))
      throw new HubError("already_exists", `There is already a permission ${name}.`, { field: "name" });
    if (all.length >= MAX_OWN)
      throw new HubError("limit_exceeded", `An organization can have ${MAX_OWN} permissions of its own.`);
    await tx.db.ownPermission.create({ data: { ...input, organizationId } });
    await audit(tx, caller, "permission.created", { id: name, name });
    return ownView(input);
  });
}

export function deletePermission(hub: Identity, caller: Caller, name: string): Promise<void> {
  const { organizationId } = caller;
  requireWholeOrganization(caller, "delete permissions");
  return change(hub, async (tx) => {
    const keys = await tx.db.apiKey.findMany({ where: { organizationId, revokedAt: null, retiredAt: null } });
    const roles = await tx.db.role.findMany({ where: { organizationId } });
    const user = [...keys, ...roles].find((one) =>
      strings.parse("scopes" in one ? one.scopes : one.permissions).includes(name),
    );
    if (user) throw new HubError("in_use", `"${user.name}" has this permission. Take it away there first.`);
    const { count } = await tx.db.ownPermission.deleteMany({ where: { organizationId, name } });
    if (count === 0) throw new HubError("not_found", "The organization has no such permission of its own.");
    await audit(tx, caller, "permission.deleted", { id: name, name });
  });
}
