import { randomBytes } from "node:crypto";
import { z } from "zod";
import { type Actor, DEFAULT_ORGANIZATION, systemActor } from "@/server/core/audit/actor";
import { audit } from "@/server/core/audit/record";
import { change, type Change } from "@/server/core/database/change";
import type { User } from "@/server/core/database/generated/client";
import { HubError, invalid, isHubError } from "@/server/core/errors";
import { time } from "@/server/core/schemas";
import { idOf } from "../access/decide";
import { organizationsOf } from "../access/rights";
import type { Caller } from "../caller/caller";
import { requirePerson } from "../caller/reach";
import type { Identity } from "../identity";
import { accountNamed, checkPassword, hashPassword, newPassword, password } from "./passwords";

export const session = z.object({
  id: z.string(),
  current: z.boolean(),
  source_ip: z.string(),
  user_agent: z.string().nullable(),
  created_at: time,
  expires_at: time,
});

const sessionOf = ({ credential }: Caller): string | undefined =>
  credential.type === "session" ? credential.sessionId : undefined;

export async function listSessions(hub: Identity, caller: Caller): Promise<z.infer<typeof session>[]> {
  const { id: userId } = await requirePerson(hub, caller);
  const rows = await hub.db.session.findMany({
    where: { userId, expiresAt: { gt: new Date() } },
    orderBy: { id: "desc" },
  });
  return rows.map((row) => ({
    id: row.id,
    current: row.id === sessionOf(caller),
    source_ip: row.sourceIp,
    user_agent: row.userAgent,
    created_at: row.createdAt.toISOString(),
    expires_at: row.expiresAt.toISOString(),
  }));
}

export async function endSession(hub: Identity, caller: Caller, id: string): Promise<void> {
  const user = await requirePerson(hub, caller);
  await change(hub, async (tx) => {
    const { count } = await tx.db.session.deleteMany({ where: { id, userId: user.id } });
    if (count === 0) throw new HubError("not_found", "There is no such session.");
    await audit(tx, caller, "session.revoked", user);
    tx.announce({ type: "access.changed" });
  });
}

/** Ends every session but the one that is kept. */
async function setPassword(
  hub: Identity,
  actor: Actor,
  user: User,
  text: string,
  kept?: string,
): Promise<void> {
  const passwordHash = await hashPassword(hub, text);
  await change(hub, async (tx) => {
    await tx.db.user.update({ where: { id: user.id }, data: { passwordHash } });
    await tx.db.session.deleteMany({ where: { userId: user.id, id: { not: kept } } });
    await audit(tx, actor, "member.password_changed", user);
    tx.announce({ type: "access.changed" });
  });
}

export const passwordChange = z.strictObject({ current_password: password, new_password: newPassword });

export async function changePassword(
  hub: Identity,
  caller: Caller,
  input: z.infer<typeof passwordChange>,
): Promise<void> {
  const user = await requirePerson(hub, caller);
  if (user.method !== "password") {
    throw new HubError("invalid_state", "You sign in through another service. Change your password there.");
  }
  await checkPassword(hub, caller, user.subject, input.current_password).catch((error: unknown) => {
    throw isHubError(error) && error.status === 401 ? invalid("current_password", "is wrong") : error;
  });
  await setPassword(hub, caller, user, input.new_password, sessionOf(caller));
}

/** For the hub's shell. Answers with the new password. */
export async function resetPassword(hub: Identity, username: string): Promise<string> {
  const user = await accountNamed(hub.db, username);
  if (!user) throw new HubError("not_found", `There is no account named ${username} that has a password.`);
  const [organizationId = DEFAULT_ORGANIZATION] = await organizationsOf(hub, user.id);
  const text = randomBytes(15).toString("base64url");
  await setPassword(hub, systemActor(organizationId, "shell"), user, text);
  return text;
}

/** In each of the person's organizations, if the name or the username has changed. */
export async function auditRename(
  hub: Identity,
  tx: Change,
  actor: Actor,
  [before, after]: [User, User],
): Promise<void> {
  const changes = (["name", "username"] as const)
    .filter((field) => before[field] !== after[field])
    .map((field) => [field, { from: before[field], to: after[field] }]);
  if (changes.length === 0) return;
  const target = { id: after.id, name: after.username };
  const roles = await hub.relations.within(tx).read({ user: `user:${after.id}`, object: "organization:" });
  for (const organizationId of new Set(roles.map(({ object }) => idOf(object))))
    await audit(tx, { ...actor, organizationId }, "member.renamed", target, Object.fromEntries(changes));
}

export async function rename(hub: Identity, caller: Caller, name: string): Promise<void> {
  const before = await requirePerson(hub, caller);
  await change(hub, async (tx) => {
    const after = await tx.db.user.update({ where: { id: before.id }, data: { name } });
    await auditRename(hub, tx, caller, [before, after]);
  });
}
