import { randomBytes } from "node:crypto";
import { parse, serialize } from "cookie";
import { change } from "../database/change";
import { newId } from "../database/ids";
import { HubError } from "../errors";
import type { Context } from "../http/context";
import { isLive, type SecretWithKey } from "../keys/verifier";
import type { Store } from "../runtime";
import { DAY_MS, inDays } from "../schemas";
import { audit } from "../audit/record";
import type { Actor } from "./caller";
import { sha256 } from "./hashing";

const COOKIE = "label_hub_session";
const SESSION_DAYS = 30;

export function sessionToken(request: Request): string | undefined {
  return parse(request.headers.get("cookie") ?? "")[COOKIE];
}

function setCookie({ request, reply }: Context, token: string, maxAge: number): void {
  const secure = request.headers.get("x-forwarded-proto")?.startsWith("https");
  reply.headers.append(
    "Set-Cookie",
    serialize(COOKIE, token, { httpOnly: true, sameSite: "lax", path: "/", secure, maxAge }),
  );
}

/** The cookie is a random token, of which only a digest is stored. */
export async function openSession(ctx: Context, actor: Actor, owner: { secretId: string }): Promise<void> {
  const token = randomBytes(32).toString("base64url");
  await change(ctx.hub, async (tx) => {
    await tx.db.session.create({
      data: {
        ...owner,
        id: newId(),
        tokenHash: sha256(token),
        sourceIp: ctx.sourceIp,
        userAgent: ctx.request.headers.get("user-agent")?.slice(0, 300),
        expiresAt: inDays(SESSION_DAYS),
      },
    });
    await audit(tx, actor, "session.opened");
  });
  setCookie(ctx, token, (SESSION_DAYS * DAY_MS) / 1000);
}

export async function findSession(hub: Store, token: string): Promise<{ id: string; secret: SecretWithKey }> {
  const session = await hub.db.session.findUnique({
    where: { tokenHash: sha256(token), expiresAt: { gt: new Date() } },
    include: { secret: { include: { key: true } } },
  });
  if (!session?.secret || !isLive(session.secret)) {
    throw new HubError("session_expired", "Your session has ended. Sign in again.");
  }
  return { id: session.id, secret: session.secret };
}

export async function closeSession(ctx: Context): Promise<void> {
  const token = sessionToken(ctx.request);
  if (token) await ctx.hub.db.session.deleteMany({ where: { tokenHash: sha256(token) } });
  ctx.hub.events.publish({ type: "access.changed" });
  setCookie(ctx, "", 0);
}
