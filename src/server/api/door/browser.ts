import type { User } from "@/server/core/database/generated/client";
import type { Caller } from "@/server/identity/caller/caller";
import { personCaller } from "@/server/identity/sign-in/callers";
import { closeSession, openSession, type SessionOf } from "@/server/identity/sign-in/sessions";
import type { Context } from "../http/context";
import { cookieOf, setCookie } from "../http/cookies";

const YEAR_SECONDS = 365 * 86_400;

/** Only a wish: whether the person belongs there is asked on every request. */
export function preferOrganization(ctx: Context, id: string): void {
  setCookie(ctx, "organization", id, YEAR_SECONDS);
}

export async function personAtTheDoor(
  ctx: Context,
  user: User,
  credential: Caller["credential"],
  preferred = cookieOf(ctx.request, "organization"),
): Promise<Caller> {
  return (ctx.known.actor = await personCaller(ctx.hub, ctx.visit, user, credential, preferred));
}

export async function startSession(ctx: Context, caller: Caller, of: SessionOf): Promise<void> {
  const { token, seconds } = await openSession(ctx.hub, caller, of);
  setCookie(ctx, "session", token, seconds);
}

export async function signInAs(ctx: Context, user: User, organizationId?: string): Promise<void> {
  await startSession(ctx, await personAtTheDoor(ctx, user, { type: "person" }, organizationId), { user });
  if (organizationId) preferOrganization(ctx, organizationId);
}

export async function signOut(ctx: Context): Promise<void> {
  const token = cookieOf(ctx.request, "session");
  if (token) await closeSession(ctx.hub, ctx.visit, token);
  setCookie(ctx, "session", "", 0);
}
