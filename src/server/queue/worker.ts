import { setTimeout as sleep } from "node:timers/promises";
import type { Mutex } from "async-mutex";
import type { Driver, VirtualPrinter } from "@/printer/driver";
import { createDriver } from "@/printer/families";
import { type Fault, FAULTS } from "@/printer/faults";
import { RAW_PRINT_PORT } from "@/printer/transports/tcp";
import { Holder } from "../cluster/leases";
import { change } from "../database/change";
import type { Job, Printer } from "../database/generated/client";
import { repeat, type Repeating } from "../events/repeat";
import { checkedLookup } from "../http/target";
import { moveJob } from "../jobs/states";
import { connectionOf } from "../printers/schemas";
import { holdUp, recordStatus, statusOf } from "../printers/status";
import type { Runtime, Store } from "../runtime";
import { interruptAbandoned, nextJob } from "./next-job";
import { printJob } from "./print-job";

export type WorkerHub = Store & Pick<Runtime, "usb" | "timing" | "leases">;

/** Printers say nothing unasked, so their status is polled. Jobs are not: an event wakes the worker. */
const STATUS_MS = { idle: 3_000, inTrouble: 1_000, standingBy: 1_000 };
const AFTER_REFUSAL_MS = 250;
/** A job fails once a printer that reports no fault has refused its next label this often. */
const MAX_REFUSALS = 3;

/** The same for two printers that are one device. */
function addressOf(printer: Printer): string {
  const connection = connectionOf(printer);
  return connection.type === "tcp"
    ? `${connection.host.toLowerCase()} ${connection.port ?? RAW_PRINT_PORT}`
    : printer.id;
}

/** Owns one printer's connection: reads its status, and prints its jobs in turn. Without the printer's lease it stands by. */
export class PrinterWorker {
  lookedAt: Date | undefined;

  readonly #loop: Repeating;
  #open: { driver: Driver; revision: number } | undefined;
  readonly #holder: Holder;
  #askers: ((looked: boolean) => void)[] = [];
  #printing = false;
  #stopping = false;
  #refused: { jobId: string; fault: Fault; times: number } | undefined;

  constructor(
    private readonly hub: WorkerHub,
    private readonly printerId: string,
    private readonly queue: { turnAt(address: string): Mutex; onGone(): void },
  ) {
    this.#holder = new Holder(hub.leases);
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

  /** False if another instance drives the printer. */
  async refresh(): Promise<boolean> {
    if (this.#printing || this.#stopping) return this.#holder.held;
    return new Promise((resolve) => {
      this.#askers.push(resolve);
      this.wake();
    });
  }

  async stop(): Promise<void> {
    this.#stopping = true;
    await this.#loop.stop();
    await this.#letGo();
  }

  async #letGo(): Promise<void> {
    const open = this.#open;
    this.#open = this.lookedAt = undefined;
    await open?.driver.close();
    await this.#holder.hold([]);
  }

  async #step(): Promise<number> {
    const askers = this.#askers.splice(0);
    const answer = (looked: boolean): void => askers.forEach((asker) => asker(looked));
    const looked = await this.#look(askers.length > 0).catch((error: unknown) => {
      answer(true);
      throw error;
    });
    answer(looked !== "elsewhere");
    if (looked === "removed") void this.stop().then(this.queue.onGone, this.queue.onGone);
    if (looked === "removed" || looked === "elsewhere") return STATUS_MS.standingBy;
    const { printer, driver } = looked;
    const held = holdUp(printer);
    const job = await nextJob(this.hub, printer);
    if (held) this.#refused = undefined;
    // It may be plugged into another instance.
    const isPluggedIn = ["usb", "device"].includes(connectionOf(printer).type);
    if (isPluggedIn && statusOf(printer)?.faults[0] === "printer_offline") await this.#holder.hold([]);
    if (held || !job || this.#stopping) return job ? STATUS_MS.inTrouble : STATUS_MS.idle;
    if (this.#askers.length === 0) await this.#print(printer, driver, job);
    return 0;
  }

  async #look(fresh: boolean): Promise<{ printer: Printer; driver: Driver } | "removed" | "elsewhere"> {
    const printer = await this.hub.db.printer.findUniqueOrThrow({ where: { id: this.printerId } });
    if (!(await this.#holder.hold([...new Set([printer.id, addressOf(printer)])]))) {
      await this.#letGo();
      return printer.removedAt ? "removed" : "elsewhere";
    }
    await interruptAbandoned(this.hub, this.printerId);
    if (printer.removedAt) return "removed";
    if (this.#open?.revision !== printer.revision) {
      await this.#open?.driver.close();
      const { usb, timing } = this.hub;
      const driver = createDriver({
        connection: connectionOf(printer),
        modelId: printer.model,
        mediumId: printer.media,
        usb,
        timing,
        lookup: checkedLookup,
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
    const turn = this.queue.turnAt(addressOf(printer));
    const task = { printer, driver, job, stopping: () => this.#stopping, leased: () => this.#holder.held };
    this.#printing = true;
    const { refusal } = await turn
      .runExclusive(() => printJob(this.hub, task))
      .finally(() => (this.#printing = false));
    const counts = refusal && refusal !== "printer_offline";
    this.#refused = counts ? { jobId: job.id, fault: refusal, times: (before?.times ?? 0) + 1 } : undefined;
    if (refusal) await sleep(AFTER_REFUSAL_MS);
  }
}
