import { decodeJwt } from "jose";
import * as client from "openid-client";
import { z } from "zod";
import { HubError, isHubError, toHubError } from "@/server/core/errors";
import type { Settings } from "@/server/core/settings/settings";
import { joinAs } from "@/server/identity/people/join";
import { arrive } from "@/server/identity/sign-in/arrive";
import { claimAt, type Claims } from "@/server/identity/sign-in/mapping";
import type { Context } from "../http/context";
import { cookieOf, setCookie } from "../http/cookies";
import { report } from "../http/problem";
import { publicUrl } from "../http/public-url";
import { route, type RouteHandler } from "../http/route";
import { signInAs } from "./browser";

const ATTEMPT_SECONDS = 600;
const TIMEOUT_SECONDS = 10;

/** What the browser holds, encrypted, while it is at the provider. */
const attempt = z.object({
  verifier: z.string(),
  state: z.string(),
  nonce: z.string(),
  next: z.string(),
  invitation: z.string().optional(),
  until: z.number(),
});

async function discover({
  OIDC_ISSUER,
  OIDC_CLIENT_ID,
  OIDC_CLIENT_SECRET,
}: Settings): Promise<client.Configuration> {
  if (!OIDC_ISSUER || !OIDC_CLIENT_ID)
    throw new HubError("not_found", "This hub has no OpenID Connect provider.");
  const plain = OIDC_ISSUER.startsWith("http:") ? [client.allowInsecureRequests] : [];
  const proof = OIDC_CLIENT_SECRET ? client.ClientSecretBasic(OIDC_CLIENT_SECRET) : client.None();
  const options = { execute: [...plain, client.enableNonRepudiationChecks], timeout: TIMEOUT_SECONDS };
  return client
    .discovery(new URL(OIDC_ISSUER), OIDC_CLIENT_ID, undefined, proof, options)
    .catch((error: unknown) => {
      const message = "The sign-in provider does not answer as it should.";
      throw new HubError("sign_in_unavailable", message, undefined, { cause: reasonOf(error) });
    });
}

/** The library's errors carry tokens and whole answers, which must not reach the log. */
function reasonOf(error: unknown): Error {
  const code = error instanceof Error && "error" in error ? ` (${String(error.error).slice(0, 60)})` : "";
  return new Error(error instanceof Error ? error.message + code : "unknown");
}

const callbackOf = (ctx: Context): string => `${publicUrl(ctx)}/api/oidc/callback`;

export const oidcStart = z.strictObject({
  next: z
    .string()
    .max(500)
    .regex(/^\/(?![/\\])[!-~]*$/, "must be a path on this hub")
    .default("/"),
  invitation: z.string().max(200).optional().describe("A token to accept once signed in."),
});

/** Answers with the provider's address, to which the browser is to go. */
export async function startOidc(ctx: Context, input: z.infer<typeof oidcStart>): Promise<{ url: string }> {
  const { settings, secrets } = ctx.hub;
  const configuration = await discover(settings);
  const [verifier, state, nonce] = [
    client.randomPKCECodeVerifier(),
    client.randomState(),
    client.randomNonce(),
  ];
  const until = Date.now() + ATTEMPT_SECONDS * 1000;
  const sealed = await secrets.encrypt(JSON.stringify({ ...input, verifier, state, nonce, until }));
  setCookie(ctx, "oidc", sealed, ATTEMPT_SECONDS);
  const { href } = client.buildAuthorizationUrl(configuration, {
    ...{ state, nonce },
    redirect_uri: callbackOf(ctx),
    scope: settings.OIDC_SCOPES,
    code_challenge: await client.calculatePKCECodeChallenge(verifier),
    code_challenge_method: "S256",
  });
  return { url: href };
}

/** Keycloak puts roles only in the access token, which came straight from the provider beside the ID token. */
export function claimsOf(clientId: string, accessToken: string, ...others: Claims["all"][]): Claims {
  const sources = [...others];
  try {
    sources.unshift(decodeJwt(accessToken));
  } catch {
    // It is opaque.
  }
  const texts = (read: (source: Claims["all"]) => unknown[]): string[] =>
    sources.flatMap(read).filter((value) => typeof value === "string");
  const ofClient = (source: Claims["all"]): unknown =>
    claimAt(claimAt(source, "resource_access")[0], clientId)[0];
  return {
    roles: texts((one) =>
      [claimAt(one, "roles"), claimAt(one, "realm_access.roles"), claimAt(ofClient(one), "roles")].flat(),
    ),
    groups: texts((one) => claimAt(one, "groups")),
    all: Object.assign({}, ...sources),
  };
}

async function finish(ctx: Context): Promise<string> {
  const { hub, request } = ctx;
  const configuration = await discover(hub.settings);
  const { verifier, state, nonce, next, invitation, until } = attempt.parse(
    JSON.parse(await hub.secrets.decrypt(cookieOf(request, "oidc") ?? "")),
  );
  if (until < Date.now()) throw new Error("The attempt took too long");
  const tokens = await client.authorizationCodeGrant(
    configuration,
    new URL(callbackOf(ctx) + new URL(request.url).search),
    {
      pkceCodeVerifier: verifier,
      expectedState: state,
      expectedNonce: nonce,
    },
  );
  const identity = tokens.claims();
  if (!identity) throw new Error("The provider sent no ID token");
  const profile = configuration.serverMetadata().userinfo_endpoint
    ? await client.fetchUserInfo(configuration, tokens.access_token, identity.sub)
    : {};
  const claims = claimsOf(configuration.clientMetadata().client_id, tokens.access_token, profile, identity);
  const text = (name: string): string | undefined => z.string().min(1).safeParse(claims.all[name]).data;
  const user = await arrive(hub, {
    method: "oidc",
    subject: `${identity.iss} ${identity.sub}`,
    username: text("preferred_username") ?? text("email") ?? identity.sub,
    name: text("name"),
    email: text("email"),
    claims,
  });
  await signInAs(ctx, user, invitation && (await joinAs(hub, ctx.visit, invitation, user)));
  return next;
}

/** A person is at this address, so a failure leads back to the sign-in page, which has words for its code. */
export const oidcCallback: RouteHandler = route(async (ctx) => {
  setCookie(ctx, "oidc", "", 0);
  const location = await finish(ctx).catch((error: unknown) => {
    if (isHubError(error)) return `/?sign_in_error=${report(ctx, toHubError(error)).code}`;
    ctx.hub.log.warn({ reason: reasonOf(error).message }, "An OpenID Connect sign-in failed");
    return "/?sign_in_error=refused";
  });
  return new Response(null, { status: 303, headers: { Location: location } });
});
