import { setTimeout as sleep } from "node:timers/promises";
import { isLabelError } from "@/label/label-error";
import type { Driver, RunOutcome } from "@/printer/driver";
import { remedyFor } from "@/printer/families";
import { change, type Change } from "@/server/core/database/change";
import type { Job, Printer } from "@/server/core/database/generated/client";
import { toHubError } from "@/server/core/errors";
import type { Identity } from "@/server/identity/identity";
import { cancelNow, isUnderWay, moveJob } from "../job-states";
import { printOptions } from "../orders/schemas";
import { recordLabel } from "../printers/usage";
import type { RollSurface } from "../rolls/surface";
import { interrupt } from "./doubt";

const WRITE_RETRY_MS = 1_000;

export interface Task {
  printer: Printer;
  driver: Driver;
  job: Job;
  afterDoubt: boolean;
  stopping(): boolean;
  /** False once another instance may have taken the printer over. */
  leased(): boolean;
}

export type Ending = RunOutcome | { end: "threw"; error: unknown };

/** A job's row, kept in step with the printer. */
export class Progress {
  job: Job;
  mustStop = false;
  wasHeld = false;

  constructor(
    private readonly hub: Identity,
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
      await recordLabel(tx.db, this.job, this.surface.id, millimetres);
      const counts = { job_id: id, labels_printed: data.labelsPrinted, label_count: labelCount };
      tx.announce({ type: "job.progress", organizationId, printerId, data: counts });
      if (data.labelsPrinted === labelCount) return (await moveJob(tx, this.job, "done", data)) ?? this.job;
      if (this.job.state === "queued") await moveJob(tx, this.job, "printing");
      return this.#note(tx, { ...data, nextLabel: null });
    });
    this.job = counted ?? this.job;
    this.mustStop ||= !counted;
  }

  async leaving(): Promise<void> {
    const noted = await this.#insist((tx) => this.#note(tx, { nextLabel: "leaving" }));
    this.job = noted ?? this.job;
    this.mustStop ||= !noted;
  }

  /** Shows the job as waiting. False once there is no more reason to wait for its label. A pause is none. */
  async hold(): Promise<boolean> {
    const { id, revision } = this.task.printer;
    this.wasHeld = true;
    const held = await this.#insist(async (tx) => {
      if (!(await tx.db.printer.findUnique({ where: { id, revision }, select: { id: true } }))) return null;
      if (this.job.state === "queued") return this.job;
      const job = await tx.db.job.findUniqueOrThrow({ where: { id: this.job.id } });
      if (job.cancelRequested) return cancelNow(tx, { ...job, nextLabel: "held" });
      return moveJob(tx, job, "queued", { nextLabel: "held" });
    });
    this.job = held ?? this.job;
    return held?.state === "queued" && this.task.leased() && !this.task.stopping();
  }

  async settle(ending: Ending): Promise<void> {
    const { job } = this;
    if (ending.end === "threw") return this.#fail(ending.error);
    if (!isUnderWay(job)) return;
    await this.#insist(async (tx) => {
      if (ending.end === "in_doubt" || ending.end === "held") {
        const { fault: code } = ending;
        const nextLabel = ending.end === "held" ? "held" : job.nextLabel === "held" ? null : job.nextLabel;
        return interrupt(
          tx,
          { ...job, nextLabel },
          { code, cause: remedyFor(code, this.surface.modelId), unheard: code === "printer_offline" },
        );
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
      if (isUnderWay(job)) return interrupt(tx, job, { code: "print_failed", cause: message, unheard: true });
      return job.state === "queued"
        ? moveJob(tx, job, "failed", { errorCode: "print_failed", errorMessage: message })
        : null;
    });
  }

  /** Writes between two labels, and learns whether the job is to go on. */
  async #note(
    tx: Change,
    data: Partial<Pick<Job, "labelsPrinted" | "labelsConfirmed" | "nextLabel">>,
  ): Promise<Job> {
    const job = await tx.db.job.update({ where: { id: this.job.id }, data });
    this.mustStop = job.cancelRequested || (await this.#printerChanged(tx));
    return job;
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
