import { HubError } from "@/server/core/errors";
import { strings } from "@/server/core/schemas";
import type { Caller } from "@/server/identity/caller/caller";
import type { Permission } from "@/server/identity/caller/permissions";
import {
  isHubAdmin,
  requireHubAdmin,
  requireLasting,
  requirePermissions,
} from "@/server/identity/caller/reach";
import { OWN_STORE_ID } from "@/server/identity/relations/own-store";

const READING = /^(GetStore|Read\w*|Check|BatchCheck|Expand|(Streamed)?List(Objects|Users))$/;

/** What lets an app's key do this in the stores that it names. The rest is for the hub's admins alone. */
export function permissionFor(operation = ""): Permission | undefined {
  return READING.test(operation) ? "fga:check" : operation.startsWith("Write") ? "fga:write" : undefined;
}

export function requireRightTo(caller: Caller, operation: string | undefined, storeId = ""): void {
  const need = permissionFor(operation);
  // A tuple there can make an admin.
  const changesTheHub = need === "fga:write" && storeId === OWN_STORE_ID;
  if (changesTheHub) requireLasting(caller, "write the hub's own store");
  if (!need || changesTheHub || isHubAdmin(caller)) return requireHubAdmin(caller);
  requirePermissions(caller, need);
  if (!strings.parse(caller.key?.allowedStoreIds ?? []).includes(storeId))
    throw new HubError(
      "insufficient_scope",
      "This key does not name that store. One of the hub's admins can add it to allowed_store_ids.",
    );
}
