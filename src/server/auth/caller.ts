import type { Permission } from "../access/permissions";
import type { ApiKey } from "../database/generated/client";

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
  credential: { type: "key" | "token"; secretId: string } | { type: "session"; sessionId: string };
}

/** The hub itself, or whoever has its shell. */
export function systemActor(organizationId: string, name: "hub" | "shell"): Actor {
  return { organizationId, name, key: null, userId: null, sourceIp: null };
}
