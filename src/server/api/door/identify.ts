import { keyActor } from "@/server/core/audit/actor";
import { HubError } from "@/server/core/errors";
import { strings } from "@/server/core/schemas";
import type { Caller } from "@/server/identity/caller/caller";
import type { SecretWithKey } from "@/server/identity/key-verifier";
import { keyCaller } from "@/server/identity/sign-in/callers";
import { isForeignToken } from "@/server/identity/sign-in/foreign-token";
import { findSession } from "@/server/identity/sign-in/sessions";
import { isToken, sessionOfToken, verifyToken } from "@/server/identity/sign-in/tokens";
import type { Context } from "../http/context";
import { cookieOf } from "../http/cookies";
import { allowOrigin } from "../http/cors";
import { KEY_PARAMETER } from "../http/query";
import { personAtTheDoor } from "./browser";
import { isCrossSite, refuseCrossSite, siteOf } from "./cross-site";
import { hasTrustToken, proxyCaller } from "./proxy";

/** The first credential that is present decides. A bad key never falls through to the next. */
export async function identify(ctx: Context): Promise<Caller> {
  const { hub, request } = ctx;
  const { sourceIp } = ctx.visit;
  const { headers } = request;
  const bearer = /^(?:Bearer|ApiKey)(?: +(.*))?$/i.exec(headers.get("authorization") ?? "");
  // A login proxy may pass its provider's token on, which is no credential here.
  const authorization = bearer?.[1] && hasTrustToken(ctx) && isForeignToken(bearer[1]) ? null : bearer;
  const inHeader = headers.get("x-label-hub-key") ?? headers.get("x-api-key");

  if (inHeader === null && authorization?.[1] && isToken(authorization[1])) {
    const own = await sessionOfToken(hub, authorization[1]);
    const organization = headers.get("x-label-hub-organization") ?? undefined;
    if (own) return personAtTheDoor(ctx, own.user, { type: "session", sessionId: own.id }, organization);
    const secret = await verifyToken(hub, authorization[1]);
    return keyAtTheDoor(ctx, secret, { type: "token", secretId: secret.id });
  }
  const sent = inHeader ?? (authorization && (authorization[1] ?? ""));
  const plaintext = sent ?? new URL(request.url).searchParams.get(KEY_PARAMETER);
  if (plaintext !== null) {
    const secret = await hub.verifier.verify(plaintext, sourceIp);
    if (sent === null && secret.key.kind !== "publishable") {
      ctx.known.actor = keyActor(secret.key, sourceIp);
      const message = "Only a publishable key may stand in a URL. Send this one in a header, and rotate it.";
      throw new HubError("invalid_key", message);
    }
    return keyAtTheDoor(ctx, secret, { type: "key", secretId: secret.id });
  }

  const token = cookieOf(request, "session");
  if (token) refuseCrossSite(request);
  const session = token && (await findSession(hub, token));
  if (session) {
    const credential = { type: "session", sessionId: session.id } as const;
    return "user" in session
      ? personAtTheDoor(ctx, session.user, credential)
      : keyAtTheDoor(ctx, session.secret, credential);
  }
  // A browser keeps sending the cookie of a session that has ended, also through a login proxy.
  const proxied = await proxyCaller(ctx);
  if (proxied) return proxied;
  if (token) throw new HubError("session_expired", "Your session has ended. Sign in again.");
  throw new HubError("missing_credentials", "Send an API key in the X-Label-Hub-Key header, or sign in.");
}

export async function keyAtTheDoor(
  ctx: Context,
  secret: SecretWithKey,
  credential: Caller["credential"],
): Promise<Caller> {
  const { hub, request, visit } = ctx;
  const { key } = secret;
  ctx.known.actor = keyActor(key, visit.sourceIp);
  const origin = siteOf(request);
  const listed = origin !== null && strings.parse(key.allowedOrigins).includes(origin);
  if (listed) allowOrigin(ctx, origin);

  const caller = await keyCaller(hub, visit, secret, credential);
  if (key.kind === "publishable" && !listed && isCrossSite(request)) {
    throw new HubError(
      "origin_not_allowed",
      "This key does not work from this site. Add it to the key's allowed origins.",
    );
  }
  return (ctx.known.actor = caller);
}
