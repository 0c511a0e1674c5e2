import { digestOf } from "@/label/files/digest";
import type { Job } from "@/server/core/database/generated/client";
import type { Tables } from "@/server/core/database/open";
import { HubError, invalid } from "@/server/core/errors";
import { sha256 } from "@/server/core/hashing";
import type { Caller } from "@/server/identity/caller/caller";

export type Fingerprint = Pick<Job, "idempotencyKey" | "requestDigest">;

/** The same request with its fields in another order is the same request. */
function canonical(request: object): string {
  return JSON.stringify(request, (name, value: unknown) => {
    if (name === "idempotency_key") return undefined;
    const isObject = typeof value === "object" && value !== null && !Array.isArray(value);
    return isObject ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  });
}

/** Each caller has its own idempotency keys. */
export async function fingerprintOf(
  caller: Caller,
  given: string | undefined,
  body: object,
  file: Uint8Array | null,
): Promise<Fingerprint> {
  const key = given ?? caller.idempotencyKey ?? null;
  if (key === null) return { idempotencyKey: null, requestDigest: null };
  if (key.length < 1 || key.length > 255) throw invalid("Idempotency-Key", "must have 1 to 255 characters");
  return {
    idempotencyKey: sha256(`${caller.id}\n${key}`),
    requestDigest: sha256(canonical(body) + (file ? await digestOf(file) : "")),
  };
}

/** The job that an earlier sending of this request made. */
export async function earlierJob(
  db: Tables,
  { idempotencyKey, requestDigest }: Fingerprint,
): Promise<Job | null> {
  const job = idempotencyKey ? await db.job.findUnique({ where: { idempotencyKey } }) : null;
  if (job && job.requestDigest !== requestDigest) {
    const message = "This Idempotency-Key came with a different request before. Use a new one for each job.";
    throw new HubError("idempotency_key_reused", message, { job_id: job.id });
  }
  return job;
}
