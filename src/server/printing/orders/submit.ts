import { change, type Change } from "@/server/core/database/change";
import type { Job } from "@/server/core/database/generated/client";
import type { Caller } from "@/server/identity/caller/caller";
import { countLabels } from "@/server/identity/limits";
import { withFile } from "../job-files";
import type { Printing } from "../printing";
import { checkOrder } from "./check";
import { earlierJob, fingerprintOf } from "./idempotency";
import type { Accepted, Order, Placement } from "./schemas";
import { requireRoom, rowsFor, storeJobs } from "./store";

/**
 * Checks an order and stores it as a job. Once this answers, the job is on disk.
 * `alongside` runs in the job's transaction, and calls the job off by throwing.
 */
export async function submit(
  hub: Printing,
  caller: Caller,
  order: Order,
  alongside?: (tx: Change, job: Job) => Promise<void>,
): Promise<Accepted> {
  const fingerprint = await fingerprintOf(caller, order.idempotency_key, order.request, order.content.file);
  const repeated = await earlierJob(hub.db, fingerprint);
  if (repeated) return receiptFor(repeated);

  const checked = await checkOrder(hub, caller, order);
  const rows = await rowsFor(caller, [checked], null, fingerprint);
  const job = await withFile(hub, order.content.file, (keepFile) =>
    change(hub, async (tx) => {
      const raced = await earlierJob(tx.db, fingerprint);
      if (raced) return raced;
      await requireRoom(hub, tx, checked.printer);
      await countLabels(tx.db, caller, checked.labelCount);
      const stored = await storeJobs(hub, tx, caller, rows);
      await keepFile(tx.db, stored.id);
      await alongside?.(tx, stored);
      return stored;
    }),
  );
  return receiptFor(job);
}

/** The answer to an earlier sending of a request without a file. It holds even once its template is gone. */
export async function earlierReceipt(
  hub: Printing,
  caller: Caller,
  request: Pick<Placement, "idempotency_key">,
): Promise<Accepted | null> {
  const job = await earlierJob(hub.db, await fingerprintOf(caller, request.idempotency_key, request, null));
  return job && receiptFor(job);
}

export function receiptFor({ id, state, printerId }: Job): Accepted {
  return { job_id: id, status: state, printer_id: printerId };
}
