import type { Store } from "@/server/api/runtime";
import { heldOn, holds, type RelationOf } from "./decide";
import { type Permission, PERMISSIONS, scopeWith } from "../caller/permissions";

export interface Rights {
  role: RelationOf<"organization">;
  permissions: Set<Permission>;
}

const SHARING: Permission[] = ["grants:read", "grants:write"];

/**
 * The kinds of thing that a person can do in an organization now, or null if they are not in it. On which
 * printer or template is asked again each time.
 */
export async function rightsOf(hub: Store, userId: string, organizationId: string): Promise<Rights | null> {
  const person = { id: userId, userId, organizationId };
  const is = (role: Rights["role"]): Promise<boolean> =>
    holds(hub, person, role, "organization", organizationId);
  if (await is("admin")) return { role: "admin", permissions: new Set(PERMISSIONS) };
  const role = (await is("member")) ? "member" : (await is("viewer")) ? "viewer" : null;
  if (!role) return null;

  const ids = { select: { id: true } };
  const printers = await hub.db.printer.findMany({ where: { organizationId, removedAt: null }, ...ids });
  const hasPrinter = async (relation: RelationOf<"printer">): Promise<boolean> =>
    (await heldOn(hub, person, relation, "printer", printers)).size > 0;
  async function editsTemplate(): Promise<boolean> {
    const templates = await hub.db.template.findMany({ where: { organizationId }, ...ids });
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
