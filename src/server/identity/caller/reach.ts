import { DEFAULT_ORGANIZATION } from "@/server/core/audit/actor";
import type { Core } from "@/server/core/core";
import type { ApiKey, User } from "@/server/core/database/generated/client";
import { HubError } from "@/server/core/errors";
import { strings } from "@/server/core/schemas";
import type { Caller } from "./caller";
import { FULL_ADMIN, type Permission, scopeWith } from "./permissions";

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

/** Whether nothing but its scopes holds a key back. A test key is kept from real printers, which is a limit too. */
export function isUnlimited(key: ApiKey | null): boolean {
  const lists = [key?.allowedPrinterIds, key?.allowedIps, key?.allowedStoreIds];
  return (
    (key?.kind ?? "secret") === "secret" && lists.every((list) => strings.parse(list ?? []).length === 0)
  );
}

export function isFullAdmin({ permissions, key }: Pick<Caller, "permissions" | "key">): boolean {
  return isUnlimited(key) && FULL_ADMIN.every((one) => permissions.has(one));
}

/** A token, or a secret in its grace period, is about to end. It must not turn into something that lasts. */
export function requireLasting({ passing }: Caller, toDo: string): void {
  if (passing)
    throw new HubError(
      "insufficient_scope",
      `A token or a secret that was rotated away cannot ${toDo}. Use the key's present secret.`,
    );
}

/** An account has none of a key's limits, so a key that has any cannot make one. */
export function requireFullAdmin(caller: Caller, toDo: string): void {
  requireWholeOrganization(caller, toDo);
  requireLasting(caller, toDo);
  if (isFullAdmin(caller)) return;
  const required = FULL_ADMIN.find((one) => !caller.permissions.has(one));
  const why = required ? `without the permission ${required}` : "that is limited to some addresses or stores";
  throw new HubError("insufficient_scope", `A key ${why} cannot ${toDo}.`, required && { required });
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

/** For what only a person does, and none of their keys. */
export function requirePerson(hub: Core, { userId, key }: Caller): Promise<User> {
  if (!userId || key)
    throw new HubError("insufficient_scope", "This is for people. Sign in with your account.");
  return hub.db.user.findUniqueOrThrow({ where: { id: userId } });
}

export function isHubAdmin(caller: Caller): boolean {
  return caller.organizationId === DEFAULT_ORGANIZATION && isFullAdmin(caller);
}

/** For what concerns the whole hub, and so reaches past any organization, permission, printer or address. */
export function requireHubAdmin(caller: Caller): void {
  if (isHubAdmin(caller)) return;
  throw new HubError(
    "insufficient_scope",
    "This is for the hub's own admins: those of the default organization, with every permission, and no list of printers, addresses or stores.",
  );
}
