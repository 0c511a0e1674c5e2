import type { ApiKey } from "@/server/core/database/generated/client";
import type { Tables } from "@/server/core/database/open";
import { HubError } from "@/server/core/errors";
import { inRanges } from "@/server/core/network/address";
import { strings } from "@/server/core/schemas";
import type { Caller } from "../caller/caller";
import { requireHeld } from "../caller/reach";
import { permissionsOf } from "./admit";

/** An empty list allows everything, so it is within only another empty one. */
function within(
  inner: unknown,
  outer: unknown,
  covers: (entry: string, outer: string[]) => boolean,
): boolean {
  const [entries, bounds] = [strings.parse(inner), strings.parse(outer ?? [])];
  return bounds.length === 0 || (entries.length > 0 && entries.every((entry) => covers(entry, bounds)));
}

/** A key may act only on keys that can do no more than it can. */
export async function requireNoMoreRights(db: Tables, caller: Caller, key: ApiKey): Promise<void> {
  // A person's own keys are held to that person's rights on every request, so only the scopes are compared.
  const isOwn = key.ownerId !== null && key.ownerId === caller.userId;
  if (isOwn && !caller.key) return;
  const permissions = isOwn && caller.key ? await permissionsOf(db, caller.key) : caller.permissions;
  requireHeld({ ...caller, permissions }, await permissionsOf(db, key));
  const refuse = (field: string, what: string): never => {
    throw new HubError("insufficient_scope", `That key would reach ${what} that yours does not.`, { field });
  };
  if (!within(key.allowedPrinterIds, caller.key?.allowedPrinterIds, (id, ids) => ids.includes(id))) {
    refuse("allowed_printer_ids", "printers");
  }
  if (key.kind === "test" && strings.parse(caller.key?.allowedPrinterIds ?? []).length > 0) {
    refuse("kind", "virtual printers");
  }
  if (!within(key.allowedIps, caller.key?.allowedIps, inRanges)) refuse("allowed_ips", "addresses");
}
