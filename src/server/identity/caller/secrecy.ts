import type { Job } from "@/server/core/database/generated/client";
import { HubError } from "@/server/core/errors";
import type { Caller } from "./caller";
import { FULL_ADMIN } from "./permissions";

type Sent = Pick<Job, "secret" | "apiKeyId" | "userId">;

/** An admin, or a key with all of an admin's permissions. */
export function seesSecrets({ permissions }: Caller): boolean {
  return FULL_ADMIN.every((one) => permissions.has(one));
}

/** What a job with a secret prints is for its sender and for admins. A person and their keys are one sender. */
export function isWithheld({ secret, apiKeyId, userId }: Sent, caller: Caller): boolean {
  if (!secret) return false;
  const isSender = userId === null ? apiKeyId === caller.key?.id : userId === caller.userId;
  return !isSender && !seesSecrets(caller);
}

export function requireDisclosed(job: Sent, caller: Caller): void {
  if (isWithheld(job, caller))
    throw new HubError(
      "insufficient_scope",
      "This label holds a secret. It is for its sender and for admins.",
    );
}
