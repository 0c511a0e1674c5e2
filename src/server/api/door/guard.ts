import { HubError, toHubError } from "@/server/core/errors";
import type { Caller } from "@/server/identity/caller/caller";
import type { Permission } from "@/server/identity/caller/permissions";
import { countCall, permit } from "@/server/identity/limits";
import type { CallerContext, Context } from "../http/context";
import { route, type RouteHandler } from "../http/route";
import { identify } from "./identify";

/** The door that every procedure and handler goes through: who is calling, how often, and whether they may. */
export async function guard(ctx: Context, ...needs: Permission[]): Promise<Caller> {
  const caller = await (ctx.known.caller ??= counted(ctx, identify(ctx)));
  // An MCP request has been counted already, and that pays for the first call in it.
  if (ctx.known.prepaid) ctx.known.prepaid = false;
  else await countCall(ctx.hub, caller);
  requireSameOrganization(ctx, caller);
  await permit(ctx.hub, caller, needs);
  return caller;
}

/** A route file's handler, for callers with this permission. */
export function guarded(
  need: Permission,
  handle: (ctx: CallerContext, params: Record<string, unknown>) => Promise<Response>,
): RouteHandler {
  return route(async (ctx, params) => handle({ ...ctx, caller: await guard(ctx, need) }, params));
}

/** A browser's tabs share their cookies, so one of them can switch organization under another. */
function requireSameOrganization({ request }: Context, { organizationId }: Caller): void {
  const expected = request.headers.get("x-label-hub-organization");
  if (expected && expected !== organizationId) {
    const message = "You are now in another organization than the one that this page shows.";
    throw new HubError("organization_changed", message);
  }
}

export async function counted<Result>(
  { hub }: Pick<Context, "hub">,
  authenticating: Promise<Result>,
): Promise<Result> {
  const { authentications } = hub.metrics;
  const result = await authenticating.catch((error: unknown) => {
    authentications.inc({ result: toHubError(error).code });
    throw error;
  });
  authentications.inc({ result: "ok" });
  return result;
}
