import { compactVerify, createRemoteJWKSet, decodeProtectedHeader } from "jose";
import * as client from "openid-client";
import { z } from "zod";
import { HubError } from "@/server/core/errors";
import { oneLine } from "@/server/core/schemas";
import type { Settings } from "@/server/core/settings/settings";

const TIMEOUT_SECONDS = 10;

/** The library's errors carry tokens and whole answers, which must not reach the log. */
export function reasonOf(error: unknown): Error {
  const code = error instanceof Error && "error" in error ? ` (${String(error.error).slice(0, 60)})` : "";
  return new Error(error instanceof Error ? error.message + code : "unknown");
}

/** The library's own Basic also escapes `-`, `_`, `.` and `~`, and Google and authentik decode nothing. */
function basic(secret: string): client.ClientAuth {
  return (_server, { client_id }, _body, headers) =>
    headers.set("authorization", `Basic ${btoa([client_id, secret].map(encodeURIComponent).join(":"))}`);
}

const otherIssuer = z.object({
  cause: z.object({ attribute: z.literal("issuer"), body: z.object({ issuer: z.string() }) }),
});

const withoutLastSlash = (url: string): string => new URL(url).href.replace(/\/$/, "");

export async function discover({
  OIDC_ISSUER,
  OIDC_CLIENT_ID,
  OIDC_CLIENT_SECRET,
}: Settings): Promise<client.Configuration> {
  if (!OIDC_ISSUER || !OIDC_CLIENT_ID)
    throw new HubError("not_found", "This hub has no OpenID Connect provider.");
  const execute = OIDC_ISSUER.startsWith("http:") ? [client.allowInsecureRequests] : [];
  const proof = OIDC_CLIENT_SECRET ? basic(OIDC_CLIENT_SECRET) : client.None();
  const at = (issuer: string): Promise<client.Configuration> =>
    client.discovery(new URL(issuer), OIDC_CLIENT_ID, undefined, proof, {
      execute,
      timeout: TIMEOUT_SECONDS,
    });
  return at(OIDC_ISSUER)
    .catch((error: unknown) => {
      const own = otherIssuer.safeParse(error).data?.cause.body.issuer;
      if (!own) throw error;
      // Both spellings lead to the same discovery document.
      if (withoutLastSlash(own) === withoutLastSlash(OIDC_ISSUER)) return at(own);
      throw new Error(`PRINTER_HUB_OIDC_ISSUER is not the provider's issuer, which is ${oneLine(own, 300)}`);
    })
    .catch((error: unknown) => {
      const message = "The sign-in provider does not answer as it should.";
      throw new HubError("sign_in_unavailable", message, undefined, { cause: reasonOf(error) });
    });
}

/**
 * The library has checked the token's claims, and that the provider announces its algorithm. It cannot check a
 * signature made with the client secret, which is how authentik signs when it has no signing key.
 */
export async function verifySignature(
  { OIDC_ISSUER, OIDC_CLIENT_SECRET }: Settings,
  configuration: client.Configuration,
  idToken: string,
): Promise<void> {
  if (decodeProtectedHeader(idToken).alg?.startsWith("HS")) {
    if (!OIDC_CLIENT_SECRET) throw new Error("The ID token is signed with a client secret, and none is set");
    await compactVerify(idToken, Buffer.from(OIDC_CLIENT_SECRET));
    return;
  }
  const keys = configuration.serverMetadata().jwks_uri;
  if (!keys || !(keys.startsWith("https:") || OIDC_ISSUER?.startsWith("http:")))
    throw new Error("The provider publishes no keys over HTTPS");
  await compactVerify(
    idToken,
    createRemoteJWKSet(new URL(keys), { timeoutDuration: TIMEOUT_SECONDS * 1000 }),
  );
  // The user info may come signed too.
  client.enableNonRepudiationChecks(configuration);
}
