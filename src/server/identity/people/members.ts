import { z } from "zod";
import type { Change } from "@/server/core/database/change";
import type { User } from "@/server/core/database/generated/client";
import { HubError } from "@/server/core/errors";
import { isoOf, time } from "@/server/core/schemas";
import { idOf } from "../access/decide";
import type { Caller } from "../caller/caller";
import type { Identity } from "../identity";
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
    blocked: z.boolean(),
    daily_label_quota: z.int().nullable().describe("Null: the default in the settings."),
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

/** An id from outside passes this, or `memberFor`, before it is put into a tuple. */
export async function requireMember(
  hub: Identity,
  { organizationId }: Caller,
  userId: string,
): Promise<void> {
  if (!(await rolesIn(hub.relations, organizationId)).has(userId)) {
    throw new HubError("not_found", "There is no such member.");
  }
}

export async function listMembers(
  hub: Identity,
  { organizationId }: Caller,
): Promise<z.infer<typeof member>[]> {
  const roles = await rolesIn(hub.relations, organizationId);
  const mapped = await hub.db.mappedGrant.findMany({ where: { object: `organization:${organizationId}` } });
  const terms = new Map(
    (await hub.db.memberTerms.findMany({ where: { organizationId } })).map((row) => [row.userId, row]),
  );
  const users = await hub.db.user.findMany({
    where: { id: { in: [...roles.keys()] } },
    orderBy: { id: "desc" },
  });
  return users.map(({ id, username, name, email, method, lastSignInAt }) => ({
    ...{ id, username, name, email },
    signs_in_with: method,
    role: roles.get(id) ?? "viewer",
    mapped: mapped.some(({ user, relation }) => idOf(user) === id && relation === roles.get(id)),
    blocked: terms.get(id)?.blocked ?? false,
    daily_label_quota: terms.get(id)?.dailyLabelQuota ?? null,
    last_sign_in_at: isoOf(lastSignInAt),
  }));
}
