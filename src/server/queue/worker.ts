import { setTimeout as sleep } from "node:timers/promises";
import type { Mutex } from "async-mutex";
import type { Driver, VirtualPrinter } from "@/printer/driver";
import { createDriver } from "@/printer/families";
import { type Fault, FAULTS } from "@/printer/faults";
import { change } from "../database/change";
import type { Job, Printer } from "../database/generated/client";
import { repeat, type Repeating } from "../events/repeat";
import { moveJob } from "../jobs/states";
import { connectionOf } from "../printers/schemas";
import { holdUp, recordStatus } from "../printers/status";
import type { Runtime, Store } from "../runtime";
import { interruptAbandoned, nextJob } from "./next-job";
import { printJob } from "./print-job";

export type WorkerHub = Store & Pick<Runtime, "usb" | "timing">;

/** Printers say nothing unasked, so their status is polled. Jobs are not: an event wakes the worker. */
const STATUS_MS = { idle: 3_000, inTrouble: 1_000 };
const AFTER_REFUSAL_MS = 250;
/** A job fails once a printer that reports no fault has refused its next label this often. */
const MAX_REFUSALS = 3;

/** Owns one printer's connection: reads its status, and prints its jobs one after the other. */
export class PrinterWorker {
  lookedAt: Date | undefined;

  readonly #loop: Repeating;
  #open: { driver: Driver; revision: number } | undefined;
  #askers: (() => void)[] = [];
  #printing = false;
  #stopping = false;
  #refused: { jobId: string; fault: Fault; times: number } | undefined;

  constructor(
    private readonly hub: WorkerHub,
    private readonly printerId: string,
    private readonly queue: { turnAt(address: string): Mutex; onGone(): void },
  ) {
    this.#loop = repeat(hub.log.child({ printer_id: printerId }), STATUS_MS.inTrouble, () => this.#step());
  }

  get healthy(): boolean {
    return !this.#loop.isFailing();
  }

  get virtual(): VirtualPrinter | undefined {
    return this.#open?.driver.virtual;
  }

  wake(): void {
    this.#loop.wake();
  }

  async refresh(): Promise<void> {
    if (this.#printing || this.#stopping) return;
    await new Promise<void>((resolve) => {
      this.#askers.push(resolve);
      this.wake();
    });
  }

  async stop(): Promise<void> {
    this.#stopping = true;
    await this.#loop.stop();
    await this.#open?.driver.close();
  }

  async #step(): Promise<number> {
    const askers = this.#askers.splice(0);
    const looked = await this.#look(askers.length > 0).finally(() => askers.forEach((answer) => answer()));
    if (!looked) {
      void this.stop().finally(this.queue.onGone);
      return 0;
    }
    const { printer, driver } = looked;
    const held = holdUp(printer);
    const job = await nextJob(this.hub, printer);
    if (held) this.#refused = undefined;
    if (held || !job || this.#stopping) return job ? STATUS_MS.inTrouble : STATUS_MS.idle;
    if (this.#askers.length === 0) await this.#print(printer, driver, job);
    return 0;
  }

  /** Null once the printer has been removed. */
  async #look(fresh: boolean): Promise<{ printer: Printer; driver: Driver } | null> {
    await interruptAbandoned(this.hub, this.printerId);
    const printer = await this.hub.db.printer.findUnique({ where: { id: this.printerId, removedAt: null } });
    if (!printer) return null;
    if (this.#open?.revision !== printer.revision) {
      await this.#open?.driver.close();
      const { usb, timing } = this.hub;
      const driver = createDriver({
        connection: connectionOf(printer),
        modelId: printer.model,
        mediumId: printer.media,
        usb,
        timing,
      });
      this.#open = { driver, revision: printer.revision };
    }
    const { driver } = this.#open;
    const status = await driver.readStatus({ fresh });
    this.lookedAt = new Date();
    return { driver, printer: await recordStatus(this.hub, printer, status) };
  }

  async #print(printer: Printer, driver: Driver, job: Job): Promise<void> {
    const before = this.#refused?.jobId === job.id ? this.#refused : undefined;
    if (before && before.times >= MAX_REFUSALS) {
      await change(this.hub, (tx) =>
        moveJob(tx, job, "failed", { errorCode: before.fault, errorMessage: FAULTS[before.fault] }),
      );
      this.#refused = undefined;
      return;
    }
    const connection = connectionOf(printer);
    const turn = this.queue.turnAt(
      connection.type === "tcp" ? `${connection.host} ${connection.port ?? ""}` : printer.id,
    );
    this.#printing = true;
    const { refusal } = await turn
      .runExclusive(() => printJob(this.hub, { printer, driver, job, stopping: () => this.#stopping }))
      .finally(() => (this.#printing = false));
    const counts = refusal && refusal !== "printer_offline";
    this.#refused = counts ? { jobId: job.id, fault: refusal, times: (before?.times ?? 0) + 1 } : undefined;
    if (refusal) await sleep(AFTER_REFUSAL_MS);
  }
}
