import { setImmediate as yieldToOthers } from "node:timers/promises";
import type { z } from "zod";
import { type Content, pageCount, renderPage, titleOf } from "@/label/document";
import { isLabelError } from "@/label/label-error";
import { change, type Change } from "../database/change";
import type { Job, Printer } from "../database/generated/client";
import { newId } from "../database/ids";
import { HubError } from "../errors";
import type { CallerContext } from "../http/context";
import type { accepted, Placement } from "../labels/schemas";
import { type RollSurface, surfaceOf } from "../labels/surface";
import { choosePrinter, mismatchOf, surfaceFor } from "../labels/target";
import { countLabels } from "../limits/count";
import { standInFor, VIRTUAL_DEFAULTS } from "../printers/virtual";
import type { Store } from "../runtime";
import { earlierJob, fingerprintOf } from "./idempotency";
import { announceState } from "./states";

export const MAX_LABELS = 10_000;

/** A request to print, whichever way it came in. */
export interface Order extends Placement {
  content: Content;
  templateKey?: string;
  retryOf?: string;
  /** As the caller sent it. A repeat under the same idempotency key has to equal it. */
  request: object;
}

/** Checks an order and stores it as a job. Once this answers, the job is on disk. */
export async function submit(ctx: CallerContext, order: Order): Promise<z.infer<typeof accepted>> {
  const { hub, caller } = ctx;
  const { content, options, media: expected = null } = order;
  const fingerprint = fingerprintOf(ctx, order.idempotency_key, order.request, content.file);
  const repeated = await earlierJob(hub.db, fingerprint);
  if (repeated) return receiptFor(repeated);

  const labelCount = pageCount(content) * options.copies;
  if (labelCount > MAX_LABELS) {
    throw new HubError("limit_exceeded", `That is ${labelCount} labels. A job can have ${MAX_LABELS}.`);
  }
  let printer = await choosePrinter(hub, caller, order.printer, "print");
  if (caller.key?.kind === "test") printer = await standInFor(hub, printer);
  // The roll may have been changed a moment ago.
  if (mismatchOf(printer, expected) && order.on_tape_mismatch === "fail")
    printer = await hub.queue.refresh(printer.id);
  const mismatch = mismatchOf(printer, expected);
  if (mismatch && order.on_tape_mismatch === "fail") throw mismatch;
  const surface = surfaceFor(printer, expected, options);
  await checkContent(content, surface);

  const job = await change(hub, async (tx) => {
    const raced = await earlierJob(tx.db, fingerprint);
    if (raced) return raced;
    await requireRoom(hub, tx, printer);
    await countLabels(tx.db, caller, labelCount);
    const created = await tx.db.job.create({
      data: {
        ...fingerprint,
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
        sentBy: caller.name,
        sourceIp: caller.sourceIp,
        retryOf: order.retryOf,
        content: { create: content },
      },
    });
    await announceState(tx, created, null);
    return created;
  });
  return receiptFor(job);
}

/** The answer to an earlier sending of a request without a file. It holds even once its template is gone. */
export async function earlierReceipt(
  ctx: CallerContext,
  request: Pick<Placement, "idempotency_key">,
): Promise<z.infer<typeof accepted> | null> {
  const job = await earlierJob(ctx.hub.db, fingerprintOf(ctx, request.idempotency_key, request, null));
  return job && receiptFor(job);
}

function receiptFor({ id, state, printerId }: Job): z.infer<typeof accepted> {
  return { job_id: id, status: state, printer_id: printerId };
}

/** On an unknown roll everything is checked but the fit. */
async function checkContent(content: Content, surface: RollSurface | null): Promise<void> {
  const tried = surface ?? surfaceOf(VIRTUAL_DEFAULTS.model, VIRTUAL_DEFAULTS.media, false);
  for (let page = 0; tried && page < pageCount(content); page++) {
    await renderPage(content, page, tried).catch((error: unknown) => {
      if (surface || !isLabelError(error) || error.code !== "label_does_not_fit") throw error;
    });
    await yieldToOthers();
  }
}

export async function requireRoom(hub: Store, tx: Change, { id, name }: Printer): Promise<void> {
  if (!(await tx.db.printer.findFirst({ where: { id, removedAt: null }, select: { id: true } }))) {
    throw new HubError("printer_not_found", `${name} has been removed.`);
  }
  const limit = hub.settings.MAX_WAITING_JOBS;
  if ((await tx.db.job.count({ where: { printerId: id, state: { in: ["queued", "paused"] } } })) >= limit) {
    const message = `${limit} jobs are already waiting for ${name}. See to the printer, or clear its queue.`;
    throw new HubError("queue_full", message, { limit, retry_after_seconds: 30 });
  }
}
