import { HubError } from "../errors";
import type { Context } from "../http/context";
import { allowOrigin } from "../http/cors";
import { KEY_PARAMETER } from "../http/query";
import { admitKey } from "../keys/admit";
import type { SecretWithKey } from "../keys/verifier";
import { strings } from "../schemas";
import type { Caller } from "./caller";
import { isCrossSite, refuseCrossSite } from "./cross-site";
import { findSession, sessionToken } from "./sessions";
import { isToken, verifyToken } from "./tokens";

/** The first credential that is present decides. A bad one never falls through to the next. */
export async function identify(ctx: Context): Promise<Caller> {
  const { hub, request, sourceIp } = ctx;
  const { headers } = request;
  const authorization = /^(?:Bearer|ApiKey)(?: +(.*))?$/i.exec(headers.get("authorization") ?? "");
  const inHeader = headers.get("x-label-hub-key") ?? headers.get("x-api-key");

  if (inHeader === null && authorization?.[1] && isToken(authorization[1])) {
    const secret = await verifyToken(hub, authorization[1]);
    return keyCaller(ctx, secret, { type: "token", secretId: secret.id });
  }
  const sent = inHeader ?? (authorization && (authorization[1] ?? ""));
  const plaintext = sent ?? new URL(request.url).searchParams.get(KEY_PARAMETER);
  if (plaintext !== null) {
    const secret = await hub.verifier.verify(plaintext, sourceIp);
    if (sent === null && secret.key.kind !== "publishable") {
      ctx.known.key = secret.key;
      const message = "Only a publishable key may stand in a URL. Send this one in a header, and rotate it.";
      throw new HubError("invalid_key", message);
    }
    return keyCaller(ctx, secret, { type: "key", secretId: secret.id });
  }

  const token = sessionToken(request);
  if (token) {
    refuseCrossSite(request);
    const session = await findSession(hub, token);
    return keyCaller(ctx, session.secret, { type: "session", sessionId: session.id });
  }
  throw new HubError("missing_credentials", "Send an API key in the X-Label-Hub-Key header, or sign in.");
}

export async function keyCaller(
  ctx: Context,
  { key }: SecretWithKey,
  credential: Caller["credential"],
): Promise<Caller> {
  const { hub, request, sourceIp } = ctx;
  ctx.known.key = key;
  const origin = request.headers.get("origin");
  const listed = origin !== null && strings.parse(key.allowedOrigins).includes(origin);
  if (listed) allowOrigin(ctx, origin);

  const permissions = await admitKey(hub, key, sourceIp);
  if (key.kind === "publishable" && !listed && isCrossSite(request)) {
    throw new HubError(
      "origin_not_allowed",
      "This key does not work from this site. Add it to the key's allowed origins.",
    );
  }
  const { id, organizationId, name } = key;
  return { id, organizationId, name, key, userId: null, sourceIp, permissions, credential };
}
