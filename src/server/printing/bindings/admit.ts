import type { ApiKey, Binding, Door, Printer } from "@/server/core/database/generated/client";
import { toHubError } from "@/server/core/errors";
import { inRanges } from "@/server/core/network/address";
import { strings } from "@/server/core/schemas";
import type { Caller, Visit } from "@/server/identity/caller/caller";
import { requirePermissions } from "@/server/identity/caller/reach";
import type { Identity } from "@/server/identity/identity";
import { boundCaller } from "@/server/identity/sign-in/callers";
import { requireAccess } from "../printers/find";

export function isListed({ addresses }: Binding, sourceIp: string): boolean {
  return inRanges(sourceIp, strings.parse(addresses));
}

/** It is read for every call, so that a change to it or to its key holds at once. */
export function bindingOf(hub: Identity, printerId: string, door: Door) {
  return hub.db.binding.findUnique({
    where: { printerId_door: { printerId, door } },
    include: { key: true, printer: true },
  });
}

/** Throws unless the key may print there now. */
export async function printingCaller(
  hub: Identity,
  visit: Visit,
  key: ApiKey,
  printer: Printer,
): Promise<Caller> {
  const caller = await boundCaller(hub, visit, key);
  requirePermissions(caller, "labels:print");
  await requireAccess(hub, caller, printer, "print");
  return caller;
}

/** Why the key could not print there from any address. */
export function problemWith(hub: Identity, key: ApiKey, printer: Printer): Promise<string | null> {
  return printingCaller(hub, { sourceIp: "" }, { ...key, allowedIps: [] }, printer).then(
    () => null,
    (error: unknown) => {
      if (toHubError(error).status >= 500) throw error;
      return toHubError(error).message;
    },
  );
}
