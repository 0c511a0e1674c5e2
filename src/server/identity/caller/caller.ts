import type { RelationOf } from "../access/decide";
import type { Permission } from "./permissions";
import type { ApiKey, User } from "@/server/core/database/generated/client";

/** Who did something, as the audit records it. */
export interface Actor {
  organizationId: string;
  name: string;
  key: ApiKey | null;
  userId: string | null;
  sourceIp: string | null;
}

/** Who is calling, and what they may do at this moment. */
export interface Caller extends Actor {
  /** The same for every request of one key or one person. */
  id: string;
  sourceIp: string;
  permissions: ReadonlySet<Permission>;
  /** Of the person who calls, or who owns the calling key. */
  role: RelationOf<"organization"> | null;
  /** `person`: a login proxy vouches for them, or they are just signing in. */
  credential:
    | { type: "key" | "token"; secretId: string }
    | { type: "session"; sessionId: string }
    | { type: "person" | "bypass" };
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
