import type { ApiKey, User } from "../database/generated/client";

export const DEFAULT_ORGANIZATION = "default";

/** Who did something, as the audit records it. */
export interface Actor {
  organizationId: string;
  name: string;
  key: ApiKey | null;
  userId: string | null;
  sourceIp: string | null;
}

/** The hub itself, or whoever has its shell. */
export function systemActor(organizationId: string, name: "hub" | "shell" | "sign-in mapping"): Actor {
  return { organizationId, name, key: null, userId: null, sourceIp: null };
}

export function personActor({ id, name }: User, organizationId: string, sourceIp: string): Actor {
  return { organizationId, name, key: null, userId: id, sourceIp };
}

export function keyActor(key: ApiKey, sourceIp: string): Actor {
  return { organizationId: key.organizationId, name: key.name, key, userId: key.ownerId, sourceIp };
}
