import { setTimeout as sleep } from "node:timers/promises";
import { isLabelError } from "@/label/label-error";
import type { Driver, RunOutcome } from "@/printer/driver";
import { FAULTS } from "@/printer/faults";
import { change, type Change } from "../database/change";
import type { Job, Printer } from "../database/generated/client";
import { toHubError } from "../errors";
import { moveJob } from "../jobs/states";
import { printOptions } from "../labels/schemas";
import type { RollSurface } from "../labels/surface";
import { recordLabel } from "../printers/usage";
import type { Store } from "../runtime";
import { inDoubt } from "./next-job";

const WRITE_RETRY_MS = 1_000;

export interface Task {
  printer: Printer;
  driver: Driver;
  job: Job;
  stopping(): boolean;
  /** False once another instance may have taken the printer over. */
  leased(): boolean;
}

export type Ending = RunOutcome | { end: "threw"; error: unknown };

/** A job's row, kept in step with the printer. */
export class Progress {
  job: Job;
  mustStop = false;

  constructor(
    private readonly hub: Store,
    private readonly task: Task,
    private readonly surface: RollSurface,
  ) {
    this.job = task.job;
  }

  /** False if the job was cancelled or the printer paused meanwhile. */
  async begin(): Promise<boolean> {
    const { modelId: model, id: media } = this.surface;
    const claimed = await change(this.hub, async (tx) => {
      if (!this.task.leased() || (await this.#printerChanged(tx)) || !(await this.#isUntouched(tx)))
        return null;
      return moveJob(tx, this.job, "printing", {
        model,
        media,
        run: { increment: 1 },
        startedAt: this.job.startedAt ?? new Date(),
      });
    });
    this.job = claimed ?? this.job;
    return claimed !== null;
  }

  async count(confirmed: boolean, millimetres: number): Promise<void> {
    const { id, organizationId, printerId, labelCount } = this.job;
    const data = {
      labelsPrinted: this.job.labelsPrinted + 1,
      labelsConfirmed: this.job.labelsConfirmed + Number(confirmed),
    };
    const counted = await this.#insist(async (tx) => {
      await recordLabel(tx.db, printerId, this.surface.id, millimetres);
      const counts = { job_id: id, labels_printed: data.labelsPrinted, label_count: labelCount };
      tx.announce({ type: "job.progress", organizationId, printerId, data: counts });
      if (data.labelsPrinted === labelCount) return (await moveJob(tx, this.job, "done", data)) ?? this.job;
      const job = await tx.db.job.update({ where: { id }, data });
      this.mustStop = job.cancelRequested || (await this.#printerChanged(tx));
      return job;
    });
    this.job = counted ?? this.job;
    this.mustStop ||= !counted;
  }

  async settle(ending: Ending): Promise<void> {
    const { job } = this;
    if (ending.end === "threw") return this.#fail(ending.error);
    if (job.state !== "printing") return;
    await this.#insist(async (tx) => {
      if (ending.end === "in_doubt") {
        return moveJob(tx, job, "interrupted", {
          errorCode: ending.fault,
          errorMessage: inDoubt(FAULTS[ending.fault], job),
        });
      }
      const { cancelRequested } = await tx.db.job.findUniqueOrThrow({ where: { id: job.id } });
      return moveJob(tx, job, cancelRequested ? "cancelled" : "queued");
    });
  }

  async #fail(error: unknown): Promise<void> {
    const { job, surface } = this;
    const { code, message } = toHubError(error);
    // A queued job stays queued and is tried again. A printing one is found abandoned.
    if (code === "storage_unavailable") throw error;
    if (!isLabelError(error)) this.hub.log.error({ err: error, job_id: job.id }, "A job failed");
    await this.#insist(async (tx) => {
      if (
        code === "label_does_not_fit" &&
        job.state === "queued" &&
        !job.expectedMedia &&
        job.media &&
        job.media !== surface.id
      ) {
        // It fitted the roll it was accepted for, so it waits for that one.
        return moveJob(tx, job, "queued", { expectedMedia: job.media });
      }
      if (isLabelError(error)) {
        const { copies } = printOptions.parse(job.options);
        const next = (Math.floor(job.labelsPrinted / copies) + 1) * copies + 1;
        const advice = error.place && next <= job.labelCount ? ` To skip it, resume at label ${next}.` : "";
        return moveJob(tx, job, "failed", { errorCode: code, errorMessage: message + advice });
      }
      const begun = job.state === "printing";
      const errorMessage = begun ? inDoubt(message, job) : message;
      return job.state === "done"
        ? null
        : moveJob(tx, job, begun ? "interrupted" : "failed", { errorCode: "print_failed", errorMessage });
    });
  }

  async #printerChanged(tx: Change): Promise<boolean> {
    const { id, revision } = this.task.printer;
    return !(await tx.db.printer.findUnique({
      where: { id, revision, paused: false, removedAt: null },
      select: { id: true },
    }));
  }

  /** Whether the row is still as this worker knows it. Another instance may have taken the job over. */
  async #isUntouched(tx: Change): Promise<boolean> {
    const { id, state, run, labelsPrinted } = this.job;
    const where = { id, state, run, labelsPrinted: state === "queued" ? labelsPrinted : undefined };
    return (await tx.db.job.findUnique({ where, select: { id: true } })) !== null;
  }

  /** While nothing can be stored the printer waits, since a label that is not counted could be printed twice. */
  async #insist<Result>(work: (tx: Change) => Promise<Result>): Promise<Result | null> {
    for (let attempt = 0; ; attempt++) {
      try {
        return await change(this.hub, async (tx) => ((await this.#isUntouched(tx)) ? work(tx) : null));
      } catch (err) {
        if (this.task.stopping() || toHubError(err).code !== "storage_unavailable") throw err;
        if (attempt === 0)
          this.hub.log.error({ err, job_id: this.job.id }, "Cannot record a job's progress. Printing waits");
        await sleep(WRITE_RETRY_MS);
      }
    }
  }
}
