import type { Tables } from "@/server/core/database/open";
import { strings } from "@/server/core/schemas";
import { BUILT_IN_ROLES, covers, expand, FULL_ADMIN, PERMISSIONS } from "../caller/permissions";

/** Scopes with each role replaced by its permissions and patterns. */
export async function patternsOf(
  db: Tables,
  organizationId: string,
  scopes: readonly string[],
): Promise<string[]> {
  const patterns: string[] = [];
  for (const name of scopes) {
    const builtIn = BUILT_IN_ROLES.find((role) => role.name === name);
    if (/[:*]/.test(name)) patterns.push(name);
    else if (builtIn) patterns.push(...(name === "admin" ? ["*"] : builtIn.permissions));
    else {
      const role = await db.role.findUnique({ where: { organizationId_name: { organizationId, name } } });
      patterns.push(...strings.parse(role?.permissions ?? []));
    }
  }
  return FULL_ADMIN.every((one) => patterns.some((pattern) => covers(pattern, one))) ? ["*"] : patterns;
}

/** Those that reach into an organization's own permissions. */
export const ownAmong = (patterns: string[]): string[] =>
  patterns.filter((one) => one === "*" || expand(one).length === 0);

/** The organization's own permissions that the patterns stand for now. */
export async function ownCoveredBy(
  db: Tables,
  organizationId: string,
  patterns: string[],
): Promise<string[]> {
  if (ownAmong(patterns).length === 0) return [];
  const own = await db.ownPermission.findMany({ where: { organizationId }, orderBy: { name: "asc" } });
  return own.map(({ name }) => name).filter((name) => patterns.some((pattern) => covers(pattern, name)));
}

export async function standsForAny(db: Tables, organizationId: string, patterns: string[]): Promise<boolean> {
  const isHubs = PERMISSIONS.some((one) => patterns.some((pattern) => covers(pattern, one)));
  return isHubs || (await ownCoveredBy(db, organizationId, patterns)).length > 0;
}
