import type { z } from "zod";
import { fromHubRequest } from "@/server/api/compat/hub-requests";
import { change } from "@/server/core/database/change";
import type { Job } from "@/server/core/database/generated/client";
import { newId } from "@/server/core/database/ids";
import { HubError, toHubError } from "@/server/core/errors";
import type { CallerContext } from "@/server/api/http/context";
import { type Checked, checkOrder } from "./check";
import { earlierJob, fingerprintOf } from "./idempotency";
import { requireRoom, storeJob } from "./submit";
import { templateOrder } from "./from-template";
import { choosePrinter } from "./target";
import { countLabels } from "@/server/identity/caller/limits";
import type { Store } from "@/server/api/runtime";
import type { acceptedBatch, batchRequest } from "@/server/api/compat/hub-batches";

/** Stores a job for each item, or none. The first job carries the batch's idempotency key. */
export async function submitBatch(
  ctx: CallerContext,
  request: z.infer<typeof batchRequest>,
): Promise<z.infer<typeof acceptedBatch>> {
  const { hub, caller } = ctx;
  const fingerprint = fingerprintOf(ctx, request.idempotency_key, request, null);
  const repeated = await earlierJob(hub.db, fingerprint);
  if (repeated) return receiptFor(hub, repeated);

  const { id, slug } = await choosePrinter(hub, caller, request.printer, "print");
  if (request.printer_slug && request.printer_slug !== slug)
    throw new HubError(
      "printer_slug_mismatch",
      `The route names the printer ${slug}, but printer_slug does not.`,
    );

  const checked: Checked[] = [];
  for (const [index, item] of request.items.entries()) {
    const options = { ...item.options, half_cut: request.half_cut_override ?? item.options.half_cut };
    try {
      const order = await templateOrder(
        ctx,
        fromHubRequest({ ...item, options, printer: id, priority: request.priority }),
      );
      checked.push(await checkOrder(ctx, order));
    } catch (error) {
      const { code, message, detail, cause } = toHubError(error);
      throw new HubError(code, `items.${index}: ${message}`, { ...detail, item: index }, { cause });
    }
  }

  const [head, ...rest] = checked;
  if (!head) throw new Error("A batch has no items");
  const first = await change(hub, async (tx) => {
    const raced = await earlierJob(tx.db, fingerprint);
    if (raced) return raced;
    await requireRoom(hub, tx, head.printer, checked.length);
    await countLabels(
      tx.db,
      caller,
      checked.reduce((sum, { labelCount }) => sum + labelCount, 0),
    );
    const batchId = newId();
    const job = await storeJob(tx, caller, head, { ...fingerprint, batchId });
    for (const one of rest) await storeJob(tx, caller, one, { batchId });
    return job;
  });
  return receiptFor(hub, first);
}

async function receiptFor(
  hub: Store,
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
