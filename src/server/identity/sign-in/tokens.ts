import { exportJWK, type JWK, jwtVerify, SignJWT } from "jose";
import { z } from "zod";
import { HubError } from "@/server/core/errors";
import type { Caller } from "../caller/caller";
import type { Identity } from "../identity";
import { isLive, type SecretWithKey } from "../key-verifier";

export const TOKEN_SECONDS = 900;
const ALGORITHM = "ES256";
const ISSUER = "label-hub";

const claims = z.object({ secret_id: z.string(), rotations: z.number() });

export function isToken(text: string): boolean {
  return text.split(".").length === 3;
}

/** A short-lived stand-in for a key. A gateway can check it against the JWKS without asking the hub. */
export async function issueToken(
  hub: Identity,
  { key, credential, permissions, userId }: Caller,
): Promise<string> {
  if (!key || credential.type !== "key") {
    throw new HubError("invalid_key", "Only an API key can be exchanged for a token. Send it as X-API-Key.");
  }
  const { id, privateKey } = hub.secrets.signing;
  return new SignJWT({
    key_id: key.id,
    secret_id: credential.secretId,
    rotations: key.rotations,
    scope: [...permissions].join(" "),
  })
    .setProtectedHeader({ alg: ALGORITHM, kid: id, typ: "JWT" })
    .setIssuer(ISSUER)
    .setAudience(ISSUER)
    .setSubject(userId ?? key.id)
    .setIssuedAt()
    .setExpirationTime(`${TOKEN_SECONDS}s`)
    .sign(privateKey);
}

/** The hub takes only the key's identity from a token. Its rights and limits are read as they are now. */
export async function verifyToken(hub: Identity, token: string): Promise<SecretWithKey> {
  const expected = { algorithms: [ALGORITHM], issuer: ISSUER, audience: ISSUER };
  const verified = await jwtVerify(token, hub.secrets.signing.publicKey, expected).catch(() => null);
  const { data } = claims.safeParse(verified?.payload);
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
