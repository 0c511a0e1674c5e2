import type { Tables } from "@/server/core/database/open";
import { strings } from "@/server/core/schemas";
import { BUILT_IN_ROLES, expand, type Permission } from "../caller/permissions";

/** What one entry of a key's `scopes` grants. It is a role's name or a permission. */
export async function grantedBy(
  db: Tables,
  organizationId: string,
  scope: string,
): Promise<readonly Permission[]> {
  if (scope.includes(":")) return expand(scope);
  const builtIn = BUILT_IN_ROLES.find(({ name }) => name === scope);
  if (builtIn) return builtIn.permissions;
  const role = await db.role.findUnique({ where: { organizationId_name: { organizationId, name: scope } } });
  return strings.parse(role?.permissions ?? []).flatMap(expand);
}
