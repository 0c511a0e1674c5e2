import type { Caller } from "./caller";
import { HubError } from "@/server/core/errors";
import { strings } from "@/server/core/schemas";
import { PERMISSIONS } from "./permissions";
import { requireHeld } from "../keys/scopes";

export function listedPrinters({ key }: Caller): string[] {
  return strings.parse(key?.allowedPrinterIds ?? []);
}

/** For what would reach past a person's grants or a key's list of printers, such as adding the same printer again. */
export function requireWholeOrganization(caller: Caller, toDo: string): void {
  if (caller.userId && caller.role !== "admin")
    throw new HubError("insufficient_scope", `Only an admin can ${toDo}.`);
  if (listedPrinters(caller).length > 0) {
    throw new HubError("printer_not_allowed", `A key that is limited to some printers cannot ${toDo}.`);
  }
}

/** An account has none of a key's limits, so a key that has any cannot make one. */
export function requireFullAdmin(caller: Caller, toDo: string): void {
  requireWholeOrganization(caller, toDo);
  requireHeld(caller, PERMISSIONS);
  if (strings.parse(caller.key?.allowedIps ?? []).length > 0) {
    throw new HubError("insufficient_scope", `A key that is limited to some addresses cannot ${toDo}.`);
  }
}
