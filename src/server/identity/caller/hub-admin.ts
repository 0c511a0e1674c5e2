import type { Caller } from "./caller";
import { HubError } from "@/server/core/errors";
import { DEFAULT_ORGANIZATION } from "@/server/printing/new-organization";
import { strings } from "@/server/core/schemas";
import { PERMISSIONS } from "./permissions";

export function isHubAdmin({ organizationId, permissions, key }: Caller): boolean {
  return (
    organizationId === DEFAULT_ORGANIZATION &&
    PERMISSIONS.every((permission) => permissions.has(permission)) &&
    strings.parse(key?.allowedPrinterIds ?? []).length === 0 &&
    strings.parse(key?.allowedIps ?? []).length === 0 &&
    // A test key is kept from real printers, which is a limit too.
    key?.kind !== "test"
  );
}

/** For what concerns the whole hub, and so reaches past any organization, permission, printer or address. */
export function requireHubAdmin(caller: Caller): void {
  if (isHubAdmin(caller)) return;
  throw new HubError(
    "insufficient_scope",
    "This is for the hub's own admins: those of the default organization, with every permission, and no list of printers or addresses.",
  );
}
