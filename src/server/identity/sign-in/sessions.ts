import { randomBytes } from "node:crypto";
import { audit } from "@/server/core/audit/record";
import { change } from "@/server/core/database/change";
import type { User } from "@/server/core/database/generated/client";
import { newId } from "@/server/core/database/ids";
import { HubError } from "@/server/core/errors";
import type { Context } from "@/server/api/http/context";
import { cookieOf, setCookie } from "@/server/api/http/cookies";
import { maskKeys } from "@/server/core/key-format";
import { isLive, type SecretWithKey } from "../key-verifier";
import type { Store } from "@/server/api/runtime";
import { DAY_MS, inDays } from "@/server/core/schemas";
import type { Actor } from "../caller/caller";
import { sha256 } from "@/server/core/hashing";

/** What a provider says of a person is heard only when they sign in, so that has to happen daily. */
const SESSION_DAYS = { usual: 30, oidc: 1 };

/** The cookie is a random token, of which only a digest is stored. */
export async function openSession(
  ctx: Context,
  actor: Actor,
  { secretId, user }: { secretId?: string; user?: User },
): Promise<void> {
  const token = randomBytes(32).toString("base64url");
  const days = user?.method === "oidc" ? SESSION_DAYS.oidc : SESSION_DAYS.usual;
  const userAgent = ctx.request.headers.get("user-agent");
  await change(ctx.hub, async (tx) => {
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
        sourceIp: ctx.sourceIp,
        userAgent: userAgent && maskKeys(userAgent).slice(0, 300),
        expiresAt: inDays(days),
      },
    });
    await audit(tx, actor, "session.opened");
  });
  setCookie(ctx, "session", token, (days * DAY_MS) / 1000);
}

/** A session stands for a key or for a person. Null once it has ended. */
export async function findSession(
  hub: Store,
  token: string,
): Promise<({ id: string } & ({ secret: SecretWithKey } | { user: User })) | null> {
  const session = await hub.db.session.findUnique({
    where: { tokenHash: sha256(token), expiresAt: { gt: new Date() } },
    include: { secret: { include: { key: true } }, user: true },
  });
  if (session?.user) return { id: session.id, user: session.user };
  return session?.secret && isLive(session.secret) ? { id: session.id, secret: session.secret } : null;
}

export async function closeSession(ctx: Context): Promise<void> {
  const token = cookieOf(ctx.request, "session");
  const ended = token && (await ctx.hub.db.session.deleteMany({ where: { tokenHash: sha256(token) } })).count;
  if (ended) ctx.hub.events.publish({ type: "access.changed" });
  setCookie(ctx, "session", "", 0);
}
