import { exportJWK, type JWK, type JWTPayload, jwtVerify, SignJWT } from "jose";
import { z } from "zod";
import { audit } from "@/server/core/audit/record";
import { change } from "@/server/core/database/change";
import type { User } from "@/server/core/database/generated/client";
import { HubError } from "@/server/core/errors";
import type { Caller } from "../caller/caller";
import type { Identity } from "../identity";
import { isLive, type SecretWithKey } from "../key-verifier";
import { everyPermissionOf } from "../keys/admit";
import { openSession } from "./sessions";

export const TOKEN_SECONDS = 900;
const ALGORITHM = "ES256";
export const ISSUER = "label-hub";
/** Another audience, so that no gateway takes a person's token for a key's. */
const FOR_PEOPLE = "label-hub-account";

const claims = z.object({ secret_id: z.string(), rotations: z.number() });

export function isToken(text: string): boolean {
  return text.split(".").length === 3;
}

function sign(
  { secrets }: Identity,
  audience: string,
  subject: string,
  payload: JWTPayload,
): Promise<string> {
  return new SignJWT(payload)
    .setProtectedHeader({ alg: ALGORITHM, kid: secrets.signing.id, typ: "JWT" })
    .setIssuer(ISSUER)
    .setAudience(audience)
    .setSubject(subject)
    .setIssuedAt()
    .setExpirationTime(`${TOKEN_SECONDS}s`)
    .sign(secrets.signing.privateKey);
}

async function payloadOf(hub: Identity, audience: string, token: string): Promise<JWTPayload | undefined> {
  const expected = { algorithms: [ALGORITHM], issuer: ISSUER, audience };
  return (await jwtVerify(token, hub.secrets.signing.publicKey, expected).catch(() => null))?.payload;
}

/** A short-lived stand-in for a key. A gateway can check it against the JWKS, and enforce its limits, without asking the hub. */
export async function issueToken(hub: Identity, caller: Caller): Promise<string> {
  const { key, credential, userId } = caller;
  if (!key || credential.type !== "key") {
    throw new HubError("invalid_key", "Only an API key can be exchanged for a token. Send it as X-API-Key.");
  }
  await change(hub, (tx) => audit(tx, caller, "token.issued", key));
  return sign(hub, ISSUER, userId ?? key.id, {
    key_id: key.id,
    secret_id: credential.secretId,
    rotations: key.rotations,
    scope: (await everyPermissionOf(hub.db, key, caller)).join(" "),
    organization_id: key.organizationId,
    kind: key.kind,
    allowed_printer_ids: key.allowedPrinterIds,
    allowed_ips: key.allowedIps,
  });
}

/** For a person's own programs. It stands for a short session, and so ends with a new password or a removal. */
export async function issuePersonToken(hub: Identity, caller: Caller, user: User): Promise<string> {
  const { id } = await openSession(hub, caller, { user, seconds: TOKEN_SECONDS });
  await change(hub, (tx) => audit(tx, caller, "token.issued", { id: user.id, name: user.username }));
  return sign(hub, FOR_PEOPLE, user.id, { sid: id });
}

/** Null for a token that is not a person's, or has ended. */
export async function sessionOfToken(
  hub: Identity,
  token: string,
): Promise<{ id: string; user: User } | null> {
  const id = (await payloadOf(hub, FOR_PEOPLE, token))?.sid;
  const session =
    typeof id === "string"
      ? await hub.db.session.findUnique({ where: { id }, include: { user: true } })
      : null;
  return session?.user ? { id: session.id, user: session.user } : null;
}

/** The hub takes only the key's identity from a token. Its rights and limits are read as they are now. */
export async function verifyToken(hub: Identity, token: string): Promise<SecretWithKey> {
  const { data } = claims.safeParse(await payloadOf(hub, ISSUER, token));
  const secret =
    data && (await hub.db.keySecret.findUnique({ where: { id: data.secret_id }, include: { key: true } }));
  if (!secret || !isLive(secret) || secret.key.rotations !== data.rotations) {
    throw new HubError(
      "invalid_token",
      "The token is invalid or has expired, or its key was rotated. Get a new one.",
    );
  }
  return secret;
}

export async function publicKeys(hub: Identity): Promise<{ keys: JWK[] }> {
  const { id, publicKey } = hub.secrets.signing;
  return { keys: [{ ...(await exportJWK(publicKey)), kid: id, alg: ALGORITHM, use: "sig" }] };
}
