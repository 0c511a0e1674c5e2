import { idOf } from "../access/decide";
import { rightsOf } from "../access/rights";
import type { User } from "@/server/core/database/generated/client";
import { HubError } from "@/server/core/errors";
import type { Context } from "@/server/api/http/context";
import { cookieOf, setCookie } from "@/server/api/http/cookies";
import { DEFAULT_ORGANIZATION } from "@/server/printing/new-organization";
import type { Store } from "@/server/api/runtime";
import { type Caller, personActor } from "../caller/caller";
import { openSession } from "./sessions";

const YEAR_SECONDS = 365 * 86_400;

/** `default` comes first. */
export async function organizationsOf(hub: Store, userId: string): Promise<string[]> {
  const found = await hub.relations.listObjects({
    user: `user:${userId}`,
    relation: "viewer",
    type: "organization",
  });
  const rows = await hub.db.organization.findMany({
    where: { id: { in: found.map(idOf) } },
    orderBy: { id: "asc" },
  });
  return rows
    .map(({ id }) => id)
    .sort((a, b) => Number(b === DEFAULT_ORGANIZATION) - Number(a === DEFAULT_ORGANIZATION));
}

/** Only a wish: whether the person belongs there is asked on every request. */
export function preferOrganization(ctx: Context, id: string): void {
  setCookie(ctx, "organization", id, YEAR_SECONDS);
}

export async function personCaller(
  ctx: Context,
  user: User,
  credential: Caller["credential"],
  preferred = cookieOf(ctx.request, "organization"),
): Promise<Caller> {
  const { hub, sourceIp } = ctx;
  const own = await organizationsOf(hub, user.id);
  const organizationId = own.find((id) => id === preferred) ?? own[0];
  const rights = organizationId && (await rightsOf(hub, user.id, organizationId));
  if (!organizationId || !rights) {
    throw new HubError("not_a_member", "You have no access to this hub. Ask an admin for an invitation.");
  }
  const actor = personActor(user, organizationId, sourceIp);
  ctx.known.actor = actor;
  return { ...actor, ...rights, id: user.id, sourceIp, credential };
}

export async function signInAs(ctx: Context, user: User, organizationId?: string): Promise<void> {
  const caller = await personCaller(ctx, user, { type: "person" }, organizationId);
  await openSession(ctx, caller, { user });
  if (organizationId) preferOrganization(ctx, organizationId);
}

/** For what only a person does, and none of their keys. */
export function requirePerson(hub: Store, { userId, key }: Caller): Promise<User> {
  if (!userId || key)
    throw new HubError("insufficient_scope", "This is for people. Sign in with your account.");
  return hub.db.user.findUniqueOrThrow({ where: { id: userId } });
}
