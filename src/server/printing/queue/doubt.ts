import { change, type Change } from "@/server/core/database/change";
import type { Job } from "@/server/core/database/generated/client";
import type { Identity } from "@/server/identity/identity";
import { heldLabel, moveJob, UNDER_WAY } from "../job-states";

function whatToDo(job: Job): string {
  const { labelsPrinted, labelsConfirmed, labelCount } = job;
  if (job.nextLabel === "held") {
    const rest =
      labelsPrinted + 1 < labelCount ? `resume from label ${labelsPrinted + 2}` : "the job is complete";
    return `${heldLabel(job)} If it does, ${rest}. If not, resume or retry the job.`;
  }
  if (labelsConfirmed < labelsPrinted) {
    const sent = `At least ${labelsPrinted} of ${labelCount} labels were sent, but the printer has not confirmed them all.`;
    return `${sent} Count what came out, then resume from the first missing label or retry the job.`;
  }
  const label = labelCount === 1 ? "the label" : `label ${labelsPrinted + 1} of ${labelCount}`;
  return `Look whether ${label} came out, then resume or retry the job.`;
}

/**
 * Leaves a job to a person. `unheard`: the printer went on without the hub, so a label that it had called done
 * counts, unconfirmed, and the doubt is about the next.
 */
export function interrupt(
  tx: Change,
  job: Job,
  { code, cause, unheard }: { code: string; cause: string; unheard: boolean },
): Promise<Job | null> {
  const labelsPrinted = job.labelsPrinted + Number(unheard && job.nextLabel === "leaving");
  const errorMessage = `${cause} ${whatToDo({ ...job, labelsPrinted })}`;
  return moveJob(tx, job, "interrupted", { labelsPrinted, errorCode: code, errorMessage });
}

/**
 * Between its own jobs a worker prints nothing, so a job that says otherwise was cut off. It never goes on by itself.
 * Answers whether there was one.
 */
export async function interruptAbandoned(hub: Identity, printerId: string): Promise<boolean> {
  const jobs = await hub.db.job.findMany({ where: { printerId, ...UNDER_WAY } });
  const how = hub.settings.DATABASE_URL ? "stopped, or lost its database," : "stopped";
  const cause = `The hub ${how} while this job was printing.`;
  for (const job of jobs)
    await change(hub, (tx) => interrupt(tx, job, { code: "shutdown", cause, unheard: true }));
  return jobs.length > 0;
}
