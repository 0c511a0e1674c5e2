import { z } from "zod";
import { audit } from "@/server/core/audit/record";
import { change, type Change } from "@/server/core/database/change";
import type { User } from "@/server/core/database/generated/client";
import { HubError } from "@/server/core/errors";
import { isoOf, time } from "@/server/core/schemas";
import { idOf } from "../access/decide";
import { changeGrants, grantsTo, setGrant } from "../access/grants";
import { organizationsOf } from "../access/rights";
import type { Caller } from "../caller/caller";
import { requireFullAdmin, requireWholeOrganization } from "../caller/reach";
import type { Identity } from "../identity";
import { revoke } from "../keys/edit";
import { requireAnAdmin } from "../keys/last-admin";
import { RELATIONS, type Relations } from "../relations/relations";

export const role = z.enum(RELATIONS.organization);
export type Role = z.infer<typeof role>;

export const signInMethod = z.enum(["password", "oidc", "proxy"]);

export const member = z
  .object({
    id: z.string(),
    username: z.string(),
    name: z.string(),
    email: z.string().nullable(),
    signs_in_with: signInMethod,
    role,
    mapped: z.boolean().describe("The role comes from the sign-in mapping."),
    last_sign_in_at: time.nullable(),
  })
  .meta({ id: "Member" });

/** Each person's strongest role, by their id. */
export async function rolesIn(relations: Relations, organizationId: string): Promise<Map<string, Role>> {
  const tuples = await relations.read({ object: `organization:${organizationId}` });
  const weakestFirst = role.options.toReversed();
  return new Map(
    weakestFirst.flatMap((one) =>
      tuples.filter(({ relation }) => relation === one).map(({ user }) => [idOf(user), one] as const),
    ),
  );
}

export async function memberFor(
  hub: Identity,
  tx: Change,
  { organizationId }: Caller,
  id: string,
): Promise<User & { role: Role }> {
  const role = (await rolesIn(hub.relations.within(tx), organizationId)).get(id);
  const user = role && (await tx.db.user.findUnique({ where: { id } }));
  if (!role || !user) throw new HubError("not_found", "There is no such member.");
  return { ...user, role };
}

export async function listMembers(
  hub: Identity,
  { organizationId }: Caller,
): Promise<z.infer<typeof member>[]> {
  const roles = await rolesIn(hub.relations, organizationId);
  const mapped = await hub.db.mappedGrant.findMany({ where: { object: `organization:${organizationId}` } });
  const users = await hub.db.user.findMany({
    where: { id: { in: [...roles.keys()] } },
    orderBy: { id: "desc" },
  });
  return users.map(({ id, username, name, email, method, lastSignInAt }) => ({
    ...{ id, username, name, email },
    signs_in_with: method,
    role: roles.get(id) ?? "viewer",
    mapped: mapped.some(({ user, relation }) => idOf(user) === id && relation === roles.get(id)),
    last_sign_in_at: isoOf(lastSignInAt),
  }));
}

/** With no role, the person is taken out of the organization, with their grants and their keys in it. */
export async function setRole(hub: Identity, caller: Caller, id: string, role: Role | null): Promise<void> {
  const { organizationId } = caller;
  requireWholeOrganization(caller, "manage members");
  const staysElsewhere = !role && (await organizationsOf(hub, id)).some((one) => one !== organizationId);
  return change(hub, async (tx) => {
    const before = await memberFor(hub, tx, caller, id);
    if (before.role === "admin" || role === "admin") requireFullAdmin(caller, "make or remove admins");
    // Links that they handed out must not be their way back in.
    if (role !== "admin") await tx.db.invitation.deleteMany({ where: { organizationId, invitedBy: id } });
    const user = `user:${id}`;
    if (before.role === "admin" && role !== "admin") await requireAnAdmin(hub, tx, organizationId, id);
    if (role)
      return setGrant(hub, tx, caller, { user, relation: role, object: `organization:${organizationId}` });

    for (const key of await tx.db.apiKey.findMany({ where: { organizationId, ownerId: id } })) {
      await revoke(tx, caller, key);
    }
    // A later invitation must not sign their old browsers in again.
    if (!staysElsewhere) await tx.db.session.deleteMany({ where: { userId: id } });
    await audit(tx, caller, "member.removed", before);
    await changeGrants(hub, tx, caller, { deletes: await grantsTo(hub, tx, organizationId, user) });
  });
}
