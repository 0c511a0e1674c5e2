import { z } from "zod";
import { audit } from "@/server/core/audit/record";
import { change, type Change } from "@/server/core/database/change";
import type { Job } from "@/server/core/database/generated/client";
import type { JobState } from "@/server/core/database/generated/enums";
import { HubError, invalid } from "@/server/core/errors";
import { byId } from "@/server/core/schemas";
import type { Caller } from "@/server/identity/caller/caller";
import { requireDisclosed } from "@/server/identity/caller/secrecy";
import type { Identity } from "@/server/identity/identity";
import { countLabels } from "@/server/identity/limits";
import { cancelNow, moveJob, OPEN_STATES } from "../job-states";
import { placement, printOptions } from "../orders/schemas";
import { requireRoom } from "../orders/store";
import { submit } from "../orders/submit";
import type { Printing } from "../printing";
import { contentOf, disclosedJob, jobFor, noLongerKept } from "./read";
import { type JobView, type JobWithNames, toJob, WITH_NAMES } from "./view";

function wrongState(job: Job, verb: string): HubError {
  return new HubError("invalid_state", `A job that is ${job.state} cannot be ${verb}.`, { state: job.state });
}

/** Hands `work` the job as it is inside the transaction, and answers with the job as it is afterwards. */
async function controlling(
  hub: Identity,
  caller: Caller,
  id: string,
  work: (tx: Change, job: JobWithNames) => Promise<void>,
): Promise<JobView> {
  await jobFor(hub, caller, id, "operate");
  return change(hub, async (tx) => {
    const read = (): Promise<JobWithNames> =>
      tx.db.job.findUniqueOrThrow({ where: { id }, include: WITH_NAMES });
    await work(tx, await read());
    return toJob(await read(), caller);
  });
}

/** The worker ends a running job at its next label. */
async function cancel(tx: Change, job: Job): Promise<void> {
  if (job.state === "printing")
    await tx.db.job.update({ where: { id: job.id }, data: { cancelRequested: true } });
  else await cancelNow(tx, job);
}

export async function cancelJobsOf(tx: Change, printerId: string, states: JobState[]): Promise<number> {
  const jobs = await tx.db.job.findMany({ where: { printerId, state: { in: states } } });
  for (const job of jobs) await cancel(tx, job);
  return jobs.length;
}

export function cancelJob(hub: Identity, caller: Caller, id: string): Promise<JobView> {
  return controlling(hub, caller, id, async (tx, job) => {
    if (!OPEN_STATES.includes(job.state) && job.state !== "interrupted") throw wrongState(job, "cancelled");
    await cancel(tx, job);
    await audit(
      tx,
      caller,
      "job.cancel_requested",
      { id, name: job.printer.name },
      { labels_printed: job.labelsPrinted },
    );
  });
}

export const resumption = byId.extend({
  from_label: z
    .int()
    .min(1)
    .optional()
    .describe("Counted from 1. Left out: the first label not known to be printed."),
  use_loaded_media: z.boolean().optional().describe("Stop waiting for another roll."),
});

export function resumeJob(
  hub: Identity,
  caller: Caller,
  { id, from_label, use_loaded_media }: z.infer<typeof resumption>,
): Promise<JobView> {
  return controlling(hub, caller, id, async (tx, job) => {
    if (!["paused", "interrupted", "failed"].includes(job.state)) throw wrongState(job, "resumed");
    if (job.title === null) throw noLongerKept();
    // It was refused, so no limit has counted its labels.
    if (job.labelCount === 0)
      throw new HubError("invalid_state", "This job never began. Print it again instead.");
    if (from_label && from_label > job.labelCount)
      throw invalid("from_label", `the job has ${job.labelCount} labels`);
    if (job.state !== "paused") await requireRoom(hub, tx, job.printer);
    const labelsPrinted = from_label ? from_label - 1 : job.labelsPrinted;
    const repeated = Math.max(0, job.labelsPrinted - labelsPrinted);
    if (repeated > 0) requireDisclosed(job, caller);
    await countLabels(tx.db, caller, repeated);
    await moveJob(tx, job, "queued", {
      labelsPrinted,
      labelsConfirmed: Math.max(0, job.labelsConfirmed - repeated),
      ...(use_loaded_media && { expectedMedia: null, media: null }),
    });
    await audit(tx, caller, "job.resumed", { id, name: job.printer.name }, { from_label: labelsPrinted + 1 });
  });
}

export function reprioritiseJob(
  hub: Identity,
  caller: Caller,
  { id, priority }: { id: string; priority: number },
): Promise<JobView> {
  return controlling(hub, caller, id, async (tx, job) => {
    if (!OPEN_STATES.includes(job.state)) throw wrongState(job, "moved in the queue");
    await tx.db.job.update({ where: { id }, data: { priority } });
    await audit(tx, caller, "job.reprioritised", { id, name: job.printer.name }, { priority });
  });
}

export const retrial = byId.extend(placement.pick({ printer: true, idempotency_key: true }).shape);

/** Prints all of it again, as a new job of the caller's. */
export async function retryJob(
  hub: Printing,
  caller: Caller,
  request: z.infer<typeof retrial>,
): Promise<JobView> {
  const job = await disclosedJob(hub, caller, request.id);
  if (OPEN_STATES.includes(job.state)) throw wrongState(job, "retried");
  const { job_id } = await submit(hub, caller, {
    printer: request.printer ?? job.printerId,
    media: job.expectedMedia ?? undefined,
    on_tape_mismatch: "queue",
    idempotency_key: request.idempotency_key,
    priority: job.priority,
    options: printOptions.parse(job.options),
    content: await contentOf(hub, job.id),
    templateKey: job.templateKey ?? undefined,
    retryOf: job.id,
    request,
  });
  return toJob(await jobFor(hub, caller, job_id, "view"), caller);
}
