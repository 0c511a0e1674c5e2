import type { Actor } from "@/server/core/audit/actor";
import type { RelationOf } from "../relations/relations";
import type { Permission } from "./permissions";

/** What a door knows of a call before it knows who is calling. */
export interface Visit {
  sourceIp: string;
  userAgent?: string | null;
  /** One that came beside the input. */
  idempotencyKey?: string | null;
  /** Told of each limit that is spent, for a door that can pass that on. */
  onLimit?(limit: {
    name: string;
    count: number;
    seconds: number;
    remaining: number;
    resetSeconds: number;
  }): void;
}

/** Who is calling, and what they may do at this moment. */
export interface Caller extends Actor, Visit {
  /** The same for every request of one key or one person. */
  id: string;
  sourceIp: string;
  permissions: ReadonlySet<Permission>;
  /** Of the person who calls, or who owns the calling key. */
  role: RelationOf<"organization"> | null;
  /** It holds a token, or a secret that was rotated away. */
  passing?: boolean;
  /** `person`: a login proxy vouches for them, or they are just signing in. `binding`: their address stands for a key. */
  credential:
    | { type: "key" | "token"; secretId: string }
    | { type: "session"; sessionId: string }
    | { type: "person" | "bypass" | "binding" };
}
