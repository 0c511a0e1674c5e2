import type { ApiKey, User } from "../database/generated/client";

export const DEFAULT_ORGANIZATION = "default";

/** Who did something, as the audit records it. */
export interface Actor {
  organizationId: string;
  name: string;
  /** Where the name holds one that a person has chosen, and could be anybody's. */
  username?: string;
  key: ApiKey | null;
  userId: string | null;
  sourceIp: string | null;
}

/** The hub itself, or whoever has its shell. */
export function systemActor(organizationId: string, name: "hub" | "shell" | "sign-in mapping"): Actor {
  return { organizationId, name, key: null, userId: null, sourceIp: null };
}

export function personActor({ id, name, username }: User, organizationId: string, sourceIp: string): Actor {
  return {
    organizationId,
    name,
    username: username === name ? undefined : username,
    key: null,
    userId: id,
    sourceIp,
  };
}

export function keyActor(key: ApiKey, sourceIp: string): Actor {
  return { organizationId: key.organizationId, name: key.name, key, userId: key.ownerId, sourceIp };
}

/** Its own audit log shows that a hub admin acted, but not who: they are of another organization. */
export function actorIn(organizationId: string, actor: Actor): Actor {
  if (organizationId === actor.organizationId) return actor;
  return { organizationId, name: "hub admin", key: null, userId: null, sourceIp: null };
}

/** How the audit, a job and a key's page name somebody. */
export function signatureOf({ name, username }: Pick<Actor, "name" | "username">): string {
  return username ? `${name} (${username})` : name;
}

/** The columns of a key or an invitation that say who made it. */
export function madeBy(actor: Actor): Pick<ApiKey, "makerName" | "makerUserId" | "makerKeyId"> {
  const { userId, key } = actor;
  return {
    makerName: signatureOf(actor),
    makerUserId: userId ?? key?.makerUserId ?? null,
    makerKeyId: key?.id ?? null,
  };
}
