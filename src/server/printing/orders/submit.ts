import { titleOf } from "@/label/document";
import { signatureOf } from "@/server/core/audit/actor";
import { change, type Change } from "@/server/core/database/change";
import type { Job, Printer } from "@/server/core/database/generated/client";
import { newId } from "@/server/core/database/ids";
import { HubError } from "@/server/core/errors";
import type { Caller } from "@/server/identity/caller/caller";
import type { Identity } from "@/server/identity/identity";
import { countLabels } from "@/server/identity/limits";
import { announceState } from "../job-states";
import type { Printing } from "../printing";
import { keptContent } from "../templates/stamp";
import { type Checked, checkOrder } from "./check";
import { earlierJob, type Fingerprint, fingerprintOf } from "./idempotency";
import type { Accepted, Order, Placement } from "./schemas";

/** Checks an order and stores it as a job. Once this answers, the job is on disk. */
export async function submit(hub: Printing, caller: Caller, order: Order): Promise<Accepted> {
  const fingerprint = fingerprintOf(caller, order.idempotency_key, order.request, order.content.file);
  const repeated = await earlierJob(hub.db, fingerprint);
  if (repeated) return receiptFor(repeated);

  const checked = await checkOrder(hub, caller, order);
  const job = await change(hub, async (tx) => {
    const raced = await earlierJob(tx.db, fingerprint);
    if (raced) return raced;
    await requireRoom(hub, tx, checked.printer);
    await countLabels(tx.db, caller, checked.labelCount);
    return storeJob(tx, caller, checked, fingerprint);
  });
  return receiptFor(job);
}

/** The answer to an earlier sending of a request without a file. It holds even once its template is gone. */
export async function earlierReceipt(
  hub: Printing,
  caller: Caller,
  request: Pick<Placement, "idempotency_key">,
): Promise<Accepted | null> {
  const job = await earlierJob(hub.db, fingerprintOf(caller, request.idempotency_key, request, null));
  return job && receiptFor(job);
}

export async function storeJob(
  tx: Change,
  caller: Caller,
  { order, printer, surface, mismatch, labelCount }: Checked,
  more: Partial<Fingerprint & Pick<Job, "batchId">>,
): Promise<Job> {
  const { content, options, media: expected = null } = order;
  const created = await tx.db.job.create({
    data: {
      ...more,
      id: newId(),
      organizationId: caller.organizationId,
      printerId: printer.id,
      state: mismatch ? "paused" : "queued",
      errorCode: mismatch?.code,
      errorMessage: mismatch?.message,
      priority: order.priority,
      templateKey: order.templateKey,
      title: titleOf(content),
      options,
      model: surface?.modelId,
      media: surface?.id,
      expectedMedia: expected,
      labelCount,
      apiKeyId: caller.key?.id,
      userId: caller.userId,
      sentBy: signatureOf(caller),
      sourceIp: caller.sourceIp,
      retryOf: order.retryOf,
      content: { create: await keptContent(tx.db, caller, content) },
    },
  });
  await announceState(tx, created, null);
  return created;
}

export function receiptFor({ id, state, printerId }: Job): Accepted {
  return { job_id: id, status: state, printer_id: printerId };
}

export async function requireRoom(hub: Identity, tx: Change, { id, name }: Printer, jobs = 1): Promise<void> {
  if (!(await tx.db.printer.findFirst({ where: { id, removedAt: null }, select: { id: true } }))) {
    throw new HubError("printer_not_found", `${name} has been removed.`);
  }
  const limit = hub.settings.MAX_WAITING_JOBS;
  const waiting = await tx.db.job.count({ where: { printerId: id, state: { in: ["queued", "paused"] } } });
  if (waiting + jobs > limit) {
    const message = `${waiting} jobs are already waiting for ${name}, and the limit is ${limit}. See to the printer, or clear its queue.`;
    throw new HubError("queue_full", message, { limit, retry_after_seconds: 30 });
  }
}
