import type { ApiKey } from "@/server/core/database/generated/client";
import type { KeyKind } from "@/server/core/database/generated/enums";
import type { Tables } from "@/server/core/database/open";
import { HubError } from "@/server/core/errors";
import { inRanges } from "@/server/core/network/address";
import { strings } from "@/server/core/schemas";
import { rightsOf } from "../access/rights";
import type { Caller } from "../caller/caller";
import { type Permission, scopeWith } from "../caller/permissions";
import type { Identity } from "../identity";
import { grantedBy } from "./scopes";

export const KEY_STATUSES = ["active", "disabled", "expired", "revoked"] as const;

export function statusOf(key: ApiKey): (typeof KEY_STATUSES)[number] {
  if (key.revokedAt) return "revoked";
  if (key.retiredAt || (key.expiresAt && key.expiresAt <= new Date())) return "expired";
  return key.enabled ? "active" : "disabled";
}

/** The most that a kind of key can do, whatever its scopes say. */
export const KIND_ALLOWS: Record<KeyKind, (permission: Permission) => boolean> = {
  secret: () => true,
  test: (permission) => scopeWith(permission) !== "admin",
  publishable: (permission) => permission === "labels:print" || permission === "labels:preview",
};

export async function permissionsOf(
  db: Tables,
  key: Pick<ApiKey, "organizationId" | "scopes" | "kind">,
): Promise<Set<Permission>> {
  const granted: Permission[] = [];
  for (const scope of strings.parse(key.scopes))
    granted.push(...(await grantedBy(db, key.organizationId, scope)));
  return new Set(granted.filter(KIND_ALLOWS[key.kind]));
}

type KeyRights = Pick<Caller, "role" | "permissions">;

/** A personal key can do what both its scopes and its owner can at this moment. */
export async function rightsOfKey(hub: Identity, key: ApiKey): Promise<KeyRights> {
  const own = await permissionsOf(hub.db, key);
  if (!key.ownerId) return { role: null, permissions: own };
  const owner = await rightsOf(hub, key.ownerId, key.organizationId);
  return {
    role: owner?.role ?? null,
    permissions: new Set([...own].filter((one) => owner?.permissions.has(one))),
  };
}

const REFUSALS = {
  revoked: ["key_disabled", "This key was revoked. Ask an admin for a new one."],
  disabled: ["key_disabled", "This key is switched off. An admin can enable it again."],
  expired: ["key_expired", "This key has expired. Ask an admin for a new one."],
} as const;

/** The checks on a key whose secret has been proven, in order. Without an address, that check is left out. */
export async function admitKey(hub: Identity, key: ApiKey, sourceIp: string | undefined): Promise<KeyRights> {
  const status = statusOf(key);
  if (status !== "active") throw new HubError(REFUSALS[status][0], REFUSALS[status][1]);

  const ranges = strings.parse(key.allowedIps);
  if (sourceIp !== undefined && ranges.length > 0 && !inRanges(sourceIp, ranges)) {
    throw new HubError(
      "ip_not_allowed",
      `This key does not work from ${sourceIp}. An admin can add the address to it.`,
    );
  }
  const rights = await rightsOfKey(hub, key);
  if (key.ownerId && !rights.role)
    throw new HubError("key_disabled", "This key's owner has no access any more.");
  if (rights.permissions.size === 0)
    throw new HubError("key_no_scopes", "This key grants nothing. An admin can give it a scope.");
  return rights;
}
