import { z } from "zod";
import { change } from "@/server/core/database/change";
import type { Job } from "@/server/core/database/generated/client";
import { newId } from "@/server/core/database/ids";
import { HubError } from "@/server/core/errors";
import { time } from "@/server/core/schemas";
import type { Caller } from "@/server/identity/caller/caller";
import type { Identity } from "@/server/identity/identity";
import { countLabels } from "@/server/identity/limits";
import type { Printing } from "../printing";
import { checkItems, inItem } from "./check-items";
import { earlierJob, fingerprintOf } from "./idempotency";
import type { Placement, PrintRequest } from "./schemas";
import { requireRoom, rowsFor, storeJobs } from "./store";
import { choosePrinter } from "./target";

export const acceptedBatch = z.object({
  batch_id: z.string(),
  printer_id: z.string(),
  queued_at: time,
  job_ids: z.array(z.string()).describe("One for each item, in their order."),
});

interface Batch<Item> extends Pick<Placement, "printer" | "priority" | "idempotency_key"> {
  printer_slug?: string | null;
  items: Item[];
}

/** Stores a job for each item, or none. The first job carries the batch's idempotency key. */
export async function submitBatch<Item>(
  hub: Printing,
  caller: Caller,
  request: Batch<Item>,
  requestOf: (item: Item) => PrintRequest,
): Promise<z.infer<typeof acceptedBatch>> {
  const fingerprint = await fingerprintOf(caller, request.idempotency_key, request, null);
  const repeated = await earlierJob(hub.db, fingerprint);
  if (repeated) return receiptFor(hub, repeated);

  const { id, slug } = await choosePrinter(hub, caller, request.printer, "print");
  if (request.printer_slug && request.printer_slug !== slug)
    throw new HubError(
      "printer_slug_mismatch",
      `The route names the printer ${slug}, but printer_slug does not.`,
    );

  const requests = request.items.map((item, index) =>
    inItem(index, () => ({ ...requestOf(item), printer: id, priority: request.priority })),
  );
  const checked = await checkItems(hub, caller, await Promise.all(requests));
  const [head] = checked;
  if (!head) throw new Error("A batch has no items");
  const rows = await rowsFor(caller, checked, newId(), fingerprint);
  const first = await change(hub, async (tx) => {
    const raced = await earlierJob(tx.db, fingerprint);
    if (raced) return raced;
    await requireRoom(hub, tx, head.printer, checked.length);
    await countLabels(
      tx.db,
      caller,
      checked.reduce((sum, { labelCount }) => sum + labelCount, 0),
    );
    return storeJobs(hub, tx, caller, rows);
  });
  return receiptFor(hub, first);
}

async function receiptFor(
  hub: Identity,
  { batchId, printerId, createdAt }: Job,
): Promise<z.infer<typeof acceptedBatch>> {
  if (!batchId) throw new Error("The job belongs to no batch");
  const jobs = await hub.db.job.findMany({
    where: { batchId },
    select: { id: true },
    orderBy: { id: "asc" },
  });
  return {
    batch_id: batchId,
    printer_id: printerId,
    queued_at: createdAt.toISOString(),
    job_ids: jobs.map(({ id }) => id),
  };
}
