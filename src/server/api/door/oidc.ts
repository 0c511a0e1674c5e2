import { decodeJwt } from "jose";
import * as client from "openid-client";
import { z } from "zod";
import { isHubError, toHubError } from "@/server/core/errors";
import { joinAs } from "@/server/identity/people/join";
import { arrive } from "@/server/identity/sign-in/arrive";
import { claimAt, type Claims, leftOut, readMapping } from "@/server/identity/sign-in/mapping";
import type { Context } from "../http/context";
import { cookieOf, setCookie } from "../http/cookies";
import { report } from "../http/problem";
import { publicUrl } from "../http/public-url";
import { route, type RouteHandler } from "../http/route";
import { signInAs } from "./browser";
import { discover, reasonOf, verifySignature } from "./oidc-provider";

const ATTEMPT_SECONDS = 600;

const LEFT_OUT =
  "The sign-in provider left out claims that the mapping reads, so their rules gave nothing. Entra does so above " +
  "200 groups: have it send only the groups assigned to the application, or map its app roles";

/** What the browser holds, encrypted, while it is at the provider. */
const attempt = z.object({
  verifier: z.string(),
  state: z.string(),
  nonce: z.string(),
  next: z.string(),
  invitation: z.string().optional(),
  until: z.number(),
});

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
  if (!identity || !tokens.id_token) throw new Error("The provider sent no ID token");
  await verifySignature(hub.settings, configuration, tokens.id_token);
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
  const missed = leftOut(readMapping(hub.settings.SSO_MAPPING_FILE), claims);
  if (missed.length > 0)
    hub.log.warn({ user_id: user.id, username: user.username, claims: missed }, LEFT_OUT);
  try {
    await signInAs(ctx, user, invitation && (await joinAs(hub, ctx.visit, invitation, user)));
  } catch (error) {
    if (missed.length === 0 || report(ctx, toHubError(error)).code !== "not_a_member") throw error;
    return "/?sign_in_error=claims_left_out";
  }
  return missed.length > 0 ? `/claims-left-out?next=${encodeURIComponent(next)}` : next;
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
