import { type Permission, scopeWith } from "@/server/identity/caller/permissions";
import { HubError, toHubError } from "@/server/core/errors";
import type { Context } from "../http/context";
import { countPrint, countRequest } from "@/server/identity/caller/limits";
import type { Caller } from "@/server/identity/caller/caller";
import { identify } from "./identify";

/** The door that every procedure and handler goes through: who is calling, how often, and whether they may. */
export async function guard(ctx: Context, ...needs: Permission[]): Promise<Caller> {
  const caller = await (ctx.known.caller ??= counted(ctx, identify(ctx)));
  // An MCP request has been counted already, and that pays for the first call in it.
  if (ctx.known.prepaid) ctx.known.prepaid = false;
  else await countCall(ctx, caller);
  requireSameOrganization(ctx, caller);
  requirePermissions(caller, ...needs);
  if (needs.includes("labels:print")) await countPrint(ctx, caller);
  return caller;
}

export async function countCall(ctx: Context, caller: Caller): Promise<void> {
  if (caller.key) ctx.hub.usage.note(caller.key.id, ctx.sourceIp, ctx.request.headers.get("user-agent"));
  await countRequest(ctx, caller);
}

/** A browser's tabs share their cookies, so one of them can switch organization under another. */
function requireSameOrganization({ request }: Context, { organizationId }: Caller): void {
  const expected = request.headers.get("x-label-hub-organization");
  if (expected && expected !== organizationId) {
    const message = "You are now in another organization than the one that this page shows.";
    throw new HubError("organization_changed", message);
  }
}

export function requirePermissions(caller: Caller, ...needs: Permission[]): void {
  const missing = needs.find((need) => !caller.permissions.has(need));
  if (caller.key?.kind === "publishable" && (missing || needs.length === 0)) {
    throw new HubError("insufficient_scope", "A publishable key can only print and preview.");
  }
  if (missing && caller.credential.type === "bypass" && scopeWith(missing) === "print") {
    throw new HubError("bypass_scope_downgraded", "The proxy's bypass user may only read. Use an API key.");
  }
  if (missing && caller.userId && !caller.key) {
    throw new HubError("insufficient_scope", "You may not do that. Ask an admin for access.", {
      required: missing,
    });
  }
  if (missing) {
    const too = caller.userId ? " A personal key has it only while its owner does." : "";
    const message = `This needs the permission ${missing}, which the ${scopeWith(missing)} scope has.${too}`;
    throw new HubError("insufficient_scope", message, { required: missing });
  }
}

export async function counted<Result>({ hub }: Context, authenticating: Promise<Result>): Promise<Result> {
  const { authentications } = hub.metrics;
  const result = await authenticating.catch((error: unknown) => {
    authentications.inc({ result: toHubError(error).code });
    throw error;
  });
  authentications.inc({ result: "ok" });
  return result;
}
