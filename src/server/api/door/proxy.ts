import { timingSafeEqual } from "node:crypto";
import { DEFAULT_ORGANIZATION } from "@/server/core/audit/actor";
import { sha256 } from "@/server/core/hashing";
import { PROXY_HEADERS } from "@/server/core/settings/proxy-headers";
import type { Caller } from "@/server/identity/caller/caller";
import { PERMISSIONS, scopeWith } from "@/server/identity/caller/permissions";
import { arrive } from "@/server/identity/sign-in/arrive";
import type { Context } from "../http/context";
import { personAtTheDoor } from "./browser";
import { refuseCrossSite } from "./cross-site";

/** A proxy has no moment of signing in. The mapping is applied when its headers change, and again this often. */
const REMAP_MS = 5 * 60_000;

const EVERYONE_READS = { organization: DEFAULT_ORGANIZATION, relation: "viewer", object: "organization" };

/** Header values arrive as Latin-1, and proxies send UTF-8. */
function headerOf({ headers }: Request, name: string | undefined): string {
  return Buffer.from((name && headers.get(name)) ?? "", "latin1").toString();
}

export function hasTrustToken({ hub: { settings }, request }: Context): boolean {
  const digestOf = (text: string): Buffer => Buffer.from(sha256(text));
  const token = settings.SSO_TRUST_TOKEN;
  return !!token && timingSafeEqual(digestOf(headerOf(request, settings.SSO_TRUST_HEADER)), digestOf(token));
}

/** The person or the bypass user that a login proxy vouches for. Without the trust token, nobody. */
export async function proxyCaller(ctx: Context): Promise<Caller | null> {
  if (!hasTrustToken(ctx)) return null;
  const { hub, request } = ctx;
  const { settings } = hub;
  const header = (name: string | undefined): string => headerOf(request, name);
  const names = PROXY_HEADERS[settings.SSO_PROXY];
  const subject = header(settings.SSO_USER_HEADER ?? names.user);
  if (!subject) return settings.SSO_PROXY === "pangolin" ? bypassCaller(ctx) : null;
  refuseCrossSite(request);
  const listed = header(settings.SSO_GROUPS_HEADER ?? names.groups).split(names.separator);
  const groups = listed.map((one) => one.trim()).filter(Boolean);
  const email = header(settings.SSO_EMAIL_HEADER ?? names.email);
  const name = header(settings.SSO_NAME_HEADER ?? names.name);
  const username = header(names.username) || subject;
  // The mapping goes by the user header, since people can often choose their preferred username.
  const claims = { roles: groups, groups, all: { preferred_username: subject, email, name, groups } };
  const claimsDigest = sha256(JSON.stringify([claims, username]));

  const known = await hub.db.user.findUnique({
    where: {
      method_subject: { method: "proxy", subject },
      claimsDigest,
      lastSignInAt: { gt: new Date(Date.now() - REMAP_MS) },
    },
  });
  const arrival = { method: "proxy", subject, username, name, email, claims, claimsDigest } as const;
  return personAtTheDoor(ctx, known ?? (await arrive(hub, arrival, [EVERYONE_READS])), { type: "person" });
}

/** Pangolin checks the Basic password itself, so the hub goes by the name and the trust token. No other proxy does. */
function bypassCaller({ hub: { settings }, request, visit, known }: Context): Caller | null {
  const [, encoded = ""] = /^Basic +(\S+)$/i.exec(request.headers.get("authorization") ?? "") ?? [];
  const name = settings.PANGOLIN_BYPASS_USER;
  if (!Buffer.from(encoded, "base64").toString().startsWith(`${name}:`)) return null;
  refuseCrossSite(request);
  const scopes = settings.PANGOLIN_BYPASS_SCOPE_DOWNGRADE ? ["read"] : ["read", "print"];
  known.actor = {
    organizationId: DEFAULT_ORGANIZATION,
    name,
    key: null,
    userId: null,
    sourceIp: visit.sourceIp,
  };
  return {
    ...known.actor,
    ...visit,
    id: "proxy-bypass",
    role: null,
    permissions: new Set(PERMISSIONS.filter((one) => scopes.includes(scopeWith(one)))),
    credential: { type: "bypass" },
  };
}
