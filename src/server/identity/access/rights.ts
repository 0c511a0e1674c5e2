import { DEFAULT_ORGANIZATION } from "@/server/core/audit/actor";
import { type Permission, PERMISSIONS, scopeWith } from "../caller/permissions";
import type { Identity } from "../identity";
import type { RelationOf } from "../relations/relations";
import { heldOn, holds, idOf } from "./decide";
import { sharedObjects } from "./objects";

export interface Rights {
  role: RelationOf<"organization">;
  permissions: Set<Permission>;
}

const SHARING: Permission[] = ["grants:read", "grants:write"];

/**
 * The kinds of thing that a person can do in an organization now, or null if they are not in it or are blocked. On which
 * printer or template is asked again each time.
 */
export async function rightsOf(
  hub: Identity,
  userId: string,
  organizationId: string,
): Promise<Rights | null> {
  if (await hub.db.memberTerms.findFirst({ where: { userId, organizationId, blocked: true } })) return null;
  const person = { id: userId, userId, organizationId };
  const is = (role: Rights["role"]): Promise<boolean> =>
    holds(hub, person, role, "organization", organizationId);
  if (await is("admin")) return { role: "admin", permissions: new Set(PERMISSIONS) };
  const role = (await is("member")) ? "member" : (await is("viewer")) ? "viewer" : null;
  if (!role) return null;

  const printers = (await sharedObjects(hub.db, "printer", { organizationId })).filter(({ slug }) => slug);
  const hasPrinter = async (relation: RelationOf<"printer">): Promise<boolean> =>
    (await heldOn(hub, person, relation, "printer", printers)).size > 0;
  async function editsTemplate(): Promise<boolean> {
    const templates = await sharedObjects(hub.db, "template", { organizationId });
    return (await heldOn(hub, person, "editor", "template", templates)).size > 0;
  }

  const granted = PERMISSIONS.filter((one) => scopeWith(one) === "read");
  if (await hasPrinter("operator")) {
    granted.push(...PERMISSIONS.filter((one) => scopeWith(one) === "print"));
    if (await hasPrinter("owner")) granted.push("printers:write", ...SHARING);
  }
  if (role === "member" || (await editsTemplate())) granted.push("templates:write", ...SHARING);
  return { role, permissions: new Set(granted) };
}

/** `default` comes first. Those that have blocked the person are left out. */
export async function organizationsOf(hub: Identity, userId: string): Promise<string[]> {
  const found = await hub.relations.listObjects({
    user: `user:${userId}`,
    relation: "viewer",
    type: "organization",
  });
  const blocked = await hub.db.memberTerms.findMany({ where: { userId, blocked: true } });
  const rows = await hub.db.organization.findMany({
    where: { id: { in: found.map(idOf), notIn: blocked.map(({ organizationId }) => organizationId) } },
    orderBy: { id: "asc" },
  });
  return rows
    .map(({ id }) => id)
    .sort((a, b) => Number(b === DEFAULT_ORGANIZATION) - Number(a === DEFAULT_ORGANIZATION));
}
