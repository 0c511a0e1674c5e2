import { z } from "zod";
import type { User } from "@/server/core/database/generated/client";
import { KeyKind } from "@/server/core/database/generated/enums";
import { HubError, invalid } from "@/server/core/errors";
import { strings } from "@/server/core/schemas";
import { highestScopeIn, permission } from "@/server/identity/caller/permissions";
import { isHubAdmin } from "@/server/identity/caller/reach";
import { countCall } from "@/server/identity/limits";
import { role } from "@/server/identity/people/members";
import { checkPassword, password, username } from "@/server/identity/people/passwords";
import { issuePersonToken, issueToken, publicKeys, TOKEN_SECONDS } from "@/server/identity/sign-in/tokens";
import { verdict, verdictOn, verification } from "@/server/identity/sign-in/verdict";
import { personAtTheDoor, signInAs, signOut, startSession } from "../door/browser";
import { refuseCrossSite } from "../door/cross-site";
import { counted } from "../door/guard";
import { keyAtTheDoor } from "../door/identify";
import { oidcStart, startOidc } from "../door/oidc";
import type { Context } from "../http/context";
import { openProcedure, readProcedure, rest, router } from "../trpc";

const plaintext = z.string().trim().max(500);

const identity = z.object({
  name: z.string(),
  organization_id: z.string(),
  api_key_id: z.string().nullable(),
  user_id: z.string().nullable(),
  role: role.nullable(),
  is_hub_admin: z.boolean(),
  kind: z.enum(KeyKind).nullable(),
  scopes: strings,
  permissions: z.array(permission),
  allowed_printer_ids: strings,
  source_ip: z.string(),
});

const token = z.object({ access_token: z.string(), token_type: z.literal("Bearer"), expires_in: z.int() });
const BEARER = { token_type: "Bearer", expires_in: TOKEN_SECONDS } as const;

function personWith(ctx: Context, name: string, text: string): Promise<User> {
  return counted(ctx, checkPassword(ctx.hub, ctx.visit, username.safeParse(name).data ?? "", text));
}

export const authRouter = router({
  whoami: readProcedure()
    .meta(rest("GET /api/whoami", "Who is calling, and what they may do"))
    .output(identity)
    .query(({ ctx: { caller } }) => ({
      name: caller.name,
      organization_id: caller.organizationId,
      api_key_id: caller.key?.id ?? null,
      user_id: caller.userId,
      role: caller.role,
      is_hub_admin: isHubAdmin(caller),
      kind: caller.key?.kind ?? null,
      scopes: caller.key ? strings.parse(caller.key.scopes) : [highestScopeIn(caller.permissions)],
      permissions: [...caller.permissions],
      allowed_printer_ids: strings.parse(caller.key?.allowedPrinterIds ?? []),
      source_ip: caller.sourceIp,
    })),

  signInOptions: openProcedure
    .meta(rest("GET /api/session/options", "Say how people sign in here"))
    .output(z.object({ password: z.boolean(), oidc: z.string().nullable().describe("The provider's name.") }))
    .query(async ({ ctx: { hub } }) => ({
      password:
        (await hub.db.user.findFirst({ where: { method: "password" }, select: { id: true } })) !== null,
      oidc: hub.settings.OIDC_ISSUER ? hub.settings.OIDC_NAME : null,
    })),

  startOidc: openProcedure
    .meta(rest("POST /api/oidc/start", "Begin to sign in through the OpenID Connect provider"))
    .input(oidcStart)
    .output(z.object({ url: z.string() }))
    .mutation(({ ctx, input }) => {
      refuseCrossSite(ctx.request);
      return startOidc(ctx, input);
    }),

  signIn: openProcedure
    .meta(
      rest("POST /api/session", "Sign in to the console, with a key or with a username and a password", 204),
    )
    .input(z.strictObject({ key: plaintext, username: z.string().max(200), password }).partial())
    .output(z.void())
    .mutation(async ({ ctx, input }) => {
      refuseCrossSite(ctx.request);
      if (input.key === undefined) {
        if (!input.username || !input.password)
          throw invalid("key", "is required, or else username and password");
        return signInAs(ctx, await personWith(ctx, input.username, input.password));
      }
      const secret = await counted(ctx, ctx.hub.verifier.verify(input.key, ctx.visit.sourceIp));
      const caller = await keyAtTheDoor(ctx, secret, { type: "key", secretId: secret.id });
      await countCall(ctx.hub, caller);
      if (secret.key.kind === "publishable")
        throw new HubError("insufficient_scope", "A publishable key cannot sign in.");
      await startSession(ctx, caller, { secretId: secret.id });
    }),

  logIn: openProcedure
    .meta(rest("POST /auth/login", "Exchange a username and a password for a short-lived token"))
    .input(z.object({ username: z.string().max(200), password }))
    .output(token)
    .mutation(async ({ ctx, input }) => {
      refuseCrossSite(ctx.request);
      const user = await personWith(ctx, input.username, input.password);
      const caller = await personAtTheDoor(ctx, user, { type: "person" });
      return { ...BEARER, access_token: await issuePersonToken(ctx.hub, caller, user) };
    }),

  signOut: openProcedure
    .meta(rest("DELETE /api/session", "Sign out", 204))
    .output(z.void())
    .mutation(({ ctx }) => {
      refuseCrossSite(ctx.request);
      return signOut(ctx);
    }),

  verifyKey: readProcedure("keys:verify")
    .meta(rest("POST /api/v1/api-keys/verify", "Say whether a key is valid and what it may do"))
    .input(verification)
    .output(verdict)
    .mutation(({ ctx, input }) => verdictOn(ctx.hub, ctx.caller, input)),

  exchangeKey: readProcedure()
    .meta(rest("POST /api/v1/api-keys/validate", "Exchange the calling key for a short-lived token"))
    .output(token.extend({ user_id: z.string(), username: z.string() }))
    .mutation(async ({ ctx: { hub, caller } }) => ({
      access_token: await issueToken(hub, caller),
      ...BEARER,
      user_id: caller.userId ?? caller.id,
      username:
        (await hub.db.user.findUnique({ where: { id: caller.userId ?? "" } }))?.username ?? caller.name,
    })),

  publicKeys: openProcedure
    .meta(rest("GET /.well-known/jwks.json", "The public keys that tokens are signed with"))
    .output(z.object({ keys: z.array(z.unknown()) }))
    .query(({ ctx }) => publicKeys(ctx.hub)),
});
