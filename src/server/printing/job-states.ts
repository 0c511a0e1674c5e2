import type { Change } from "@/server/core/database/change";
import type { Job, Prisma } from "@/server/core/database/generated/client";
import type { JobState } from "@/server/core/database/generated/enums";
import { isWebhookEvent, notify } from "@/server/core/delivery/outbox";

/** In the queue. A job in any other state stays as it is until somebody asks. */
export const OPEN_STATES: JobState[] = ["queued", "paused", "printing"];

/** A label of it is at the printer. */
export const UNDER_WAY: Prisma.JobWhereInput = {
  OR: [{ state: "printing" }, { state: "queued", nextLabel: "held" }],
};

export const PRINT_ORDER: Prisma.JobOrderByWithRelationInput[] = [{ priority: "desc" }, { id: "asc" }];

export function isUnderWay({ state, nextLabel }: Job): boolean {
  return state === "printing" || (state === "queued" && nextLabel === "held");
}

export function heldLabel({ labelsPrinted, labelCount }: Job): string {
  const label = labelCount === 1 ? "The label" : `Label ${labelsPrinted + 1} of ${labelCount}`;
  return `${label} is in the printer, and should come out once the printer is ready.`;
}

/** A label that the printer has cannot be called back. */
export function cancelNow(tx: Change, job: Job): Promise<Job | null> {
  return moveJob(tx, job, "cancelled", job.nextLabel === "held" ? { errorMessage: heldLabel(job) } : {});
}

export function isConfirmed(job: Job): boolean {
  return job.state === "done" && job.labelsConfirmed === job.labelCount;
}

export async function announceState(tx: Change, job: Job, from: JobState | null): Promise<void> {
  const { organizationId, printerId } = job;
  const data = {
    job_id: job.id,
    error_code: job.errorCode,
    labels_printed: job.labelsPrinted,
    label_count: job.labelCount,
  };
  tx.announce({
    type: "job.state_changed",
    organizationId,
    printerId,
    data: { ...data, from_state: from, to_state: job.state },
  });
  const event = `job.${job.state}`;
  if (isWebhookEvent(event)) {
    const more = {
      printer_id: printerId,
      state: job.state,
      confirmed: isConfirmed(job),
      api_key_id: job.apiKeyId,
      user_id: job.userId,
    };
    await notify(tx, organizationId, event, { ...data, ...more });
  }
}

/** Every change of state goes through here. Answers null if the job is no longer in the state it was read in. */
export async function moveJob(
  tx: Change,
  { id, state: from }: Pick<Job, "id" | "state">,
  state: JobState,
  more: Prisma.JobUpdateManyMutationInput = {},
): Promise<Job | null> {
  const finishedAt = OPEN_STATES.includes(state) ? null : new Date();
  const [job] = await tx.db.job.updateManyAndReturn({
    where: { id, state: from },
    data: {
      state,
      finishedAt,
      errorCode: null,
      errorMessage: null,
      cancelRequested: false,
      nextLabel: null,
      ...more,
    },
  });
  if (job) await announceState(tx, job, from);
  return job ?? null;
}
