import { randomBytes } from "node:crypto";
import { audit } from "@/server/core/audit/record";
import { change } from "@/server/core/database/change";
import type { User } from "@/server/core/database/generated/client";
import { newId } from "@/server/core/database/ids";
import { HubError } from "@/server/core/errors";
import { sha256 } from "@/server/core/hashing";
import { maskKeys } from "@/server/core/key-format";
import { DAY_MS, inDays } from "@/server/core/schemas";
import type { Caller } from "../caller/caller";
import type { Identity } from "../identity";
import { isLive, type SecretWithKey } from "../key-verifier";

/** What a provider says of a person is heard only when they sign in, so that has to happen daily. */
const SESSION_DAYS = { usual: 30, oidc: 1 };

export type SessionOf = { secretId?: string; user?: User };

/** Of its random token only a digest is stored. */
export async function openSession(
  hub: Identity,
  caller: Caller,
  { secretId, user }: SessionOf,
): Promise<{ token: string; seconds: number }> {
  const token = randomBytes(32).toString("base64url");
  const days = user?.method === "oidc" ? SESSION_DAYS.oidc : SESSION_DAYS.usual;
  const { sourceIp, userAgent } = caller;
  await change(hub, async (tx) => {
    if (user) {
      const where = { id: user.id, passwordHash: user.passwordHash };
      const { count } = await tx.db.user.updateMany({ where, data: { lastSignInAt: new Date() } });
      if (count === 0) throw new HubError("invalid_credentials", "The password has just been changed.");
    }
    await tx.db.session.create({
      data: {
        id: newId(),
        secretId,
        userId: user?.id,
        tokenHash: sha256(token),
        sourceIp,
        userAgent: userAgent && maskKeys(userAgent).slice(0, 300),
        expiresAt: inDays(days),
      },
    });
    await audit(tx, caller, "session.opened");
  });
  return { token, seconds: (days * DAY_MS) / 1000 };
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

export async function closeSession(hub: Identity, token: string): Promise<void> {
  const { count } = await hub.db.session.deleteMany({ where: { tokenHash: sha256(token) } });
  if (count > 0) hub.events.publish({ type: "access.changed" });
}
