import type { ApiKey } from "@/server/core/database/generated/client";
import type { KeyKind } from "@/server/core/database/generated/enums";
import type { Tables } from "@/server/core/database/open";
import { HubError } from "@/server/core/errors";
import { inRanges } from "@/server/core/network/address";
import { strings } from "@/server/core/schemas";
import { rightsOf } from "../access/rights";
import type { Caller } from "../caller/caller";
import { expand, type Permission, scopeWith } from "../caller/permissions";
import type { Identity } from "../identity";
import { ownAmong, ownCoveredBy, patternsOf } from "./scopes";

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
  const patterns = await patternsOf(db, key.organizationId, strings.parse(key.scopes));
  return new Set(patterns.flatMap(expand).filter(KIND_ALLOWS[key.kind]));
}

/** What a key's scopes say of the organization's own permissions. */
export async function ownPatternsOf(db: Tables, key: ApiKey): Promise<string[]> {
  return key.kind === "publishable"
    ? []
    : ownAmong(await patternsOf(db, key.organizationId, strings.parse(key.scopes)));
}

/** The hub's and the organization's own. Of people, only admins hold those, and so only their personal keys do. */
export async function everyPermissionOf(
  db: Tables,
  key: ApiKey,
  { role, permissions }: KeyRights,
): Promise<string[]> {
  const patterns = key.ownerId && role !== "admin" ? [] : await ownPatternsOf(db, key);
  return [...permissions, ...(await ownCoveredBy(db, key.organizationId, patterns))];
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
  if (rights.permissions.size === 0 && (await everyPermissionOf(hub.db, key, rights)).length === 0)
    throw new HubError("key_no_scopes", "This key grants nothing. An admin can give it a scope.");
  return rights;
}
