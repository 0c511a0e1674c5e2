import { strings } from "@/server/core/schemas";
import type { Context } from "./context";
import { route } from "./route";

const EXPOSED =
  "Retry-After, RateLimit, RateLimit-Policy, RateLimit-Limit, RateLimit-Remaining, RateLimit-Reset";

/** Cookies are never allowed across origins: only a publishable key works from another site's page. */
export function allowOrigin({ reply }: Context, origin: string): void {
  reply.headers.set("Access-Control-Allow-Origin", origin);
  reply.headers.set("Access-Control-Expose-Headers", EXPOSED);
  reply.headers.set("Vary", "Origin");
}

/** A preflight carries no key, so it passes for an origin that any publishable key lists. */
export async function preflight(ctx: Context): Promise<Response> {
  const origin = ctx.request.headers.get("origin");
  const keys = await ctx.hub.db.apiKey.findMany({
    where: { kind: "publishable", enabled: true, revokedAt: null, retiredAt: null },
    select: { allowedOrigins: true },
  });
  if (origin && keys.some((key) => strings.parse(key.allowedOrigins).includes(origin))) {
    allowOrigin(ctx, origin);
    const { headers } = ctx.reply;
    headers.set("Access-Control-Allow-Methods", "GET, POST");
    headers.set(
      "Access-Control-Allow-Headers",
      "Authorization, Content-Type, Idempotency-Key, X-API-Key, X-Label-Hub-Key",
    );
    headers.set("Access-Control-Max-Age", "600");
  }
  return new Response(null, { status: 204 });
}

export const preflightHandler = route(preflight);
