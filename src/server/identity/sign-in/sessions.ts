import { randomBytes } from "node:crypto";
import { keyActor, personActor } from "@/server/core/audit/actor";
import { audit } from "@/server/core/audit/record";
import { change } from "@/server/core/database/change";
import type { User } from "@/server/core/database/generated/client";
import { newId } from "@/server/core/database/ids";
import { HubError } from "@/server/core/errors";
import { sha256 } from "@/server/core/hashing";
import { maskKeys } from "@/server/core/key-format";
import { DAY_MS } from "@/server/core/schemas";
import { organizationsOf } from "../access/rights";
import type { Caller, Visit } from "../caller/caller";
import type { Identity } from "../identity";
import { isLive, type SecretWithKey } from "../key-verifier";

/** What a provider says of a person is heard only when they sign in, so that has to happen daily. */
const SESSION_DAYS = { usual: 30, oidc: 1 };

export type SessionOf = { secretId?: string; user?: User; seconds?: number };

/** Of its random token only a digest is stored. */
export async function openSession(
  hub: Identity,
  caller: Caller,
  { secretId, user, ...of }: SessionOf,
): Promise<{ id: string; token: string; seconds: number }> {
  const token = randomBytes(32).toString("base64url");
  const days = user?.method === "oidc" ? SESSION_DAYS.oidc : SESSION_DAYS.usual;
  const [id, seconds] = [newId(), of.seconds ?? (days * DAY_MS) / 1000];
  const { sourceIp, userAgent } = caller;
  await change(hub, async (tx) => {
    if (user) {
      const where = { id: user.id, passwordHash: user.passwordHash };
      const { count } = await tx.db.user.updateMany({ where, data: { lastSignInAt: new Date() } });
      if (count === 0) throw new HubError("invalid_credentials", "The password has just been changed.");
    }
    await tx.db.session.create({
      data: {
        id,
        secretId,
        userId: user?.id,
        tokenHash: sha256(token),
        sourceIp,
        userAgent: userAgent && maskKeys(userAgent).slice(0, 300),
        expiresAt: new Date(Date.now() + seconds * 1000),
      },
    });
    await audit(tx, caller, "session.opened");
  });
  return { id, token, seconds };
}

/** A session stands for a key or for a person. Null once it has ended. */
export async function findSession(
  hub: Identity,
  token: string,
): Promise<({ id: string } & ({ secret: SecretWithKey } | { user: User })) | null> {
  const session = await hub.db.session.findUnique({
    where: { tokenHash: sha256(token), expiresAt: { gt: new Date() } },
    include: { secret: { include: { key: true } }, user: true },
  });
  if (session?.user) return { id: session.id, user: session.user };
  return session?.secret && isLive(session.secret) ? { id: session.id, secret: session.secret } : null;
}

export async function closeSession(hub: Identity, { sourceIp }: Visit, token: string): Promise<void> {
  const session = await findSession(hub, token);
  if (!session) return;
  const actors =
    "user" in session
      ? (await organizationsOf(hub, session.user.id)).map((id) => personActor(session.user, id, sourceIp))
      : [keyActor(session.secret.key, sourceIp)];
  await change(hub, async (tx) => {
    const { count } = await tx.db.session.deleteMany({ where: { id: session.id } });
    for (const actor of count > 0 ? actors : []) await audit(tx, actor, "session.closed");
    tx.announce({ type: "access.changed" });
  });
}
