import type { Driver, PrinterStatus, VirtualPrinter } from "@/printer/driver";
import { createDriver, remedyFor } from "@/printer/families";
import type { Fault } from "@/printer/faults";
import { addressOf } from "@/printer/transports/tcp";
import { Holder } from "@/server/core/cluster/leases";
import { change } from "@/server/core/database/change";
import type { Job, Printer } from "@/server/core/database/generated/client";
import { repeat, type Repeating } from "@/server/core/events/repeat";
import { moveJob, OPEN_STATES } from "../job-states";
import { connectionOf } from "../printers/schemas";
import { settingsOf } from "../printers/settings";
import { holdUp, learntOf, recordStatus, statusOf } from "../printers/status";
import type { Printing } from "../printing";
import type { Device } from "./device";
import { interruptAbandoned } from "./doubt";
import { nextJob } from "./next-job";
import { printJob } from "./print-job";

export type WorkerHub = Omit<Printing, "queue">;

/** Printers say nothing unasked, so their status is polled. Jobs are not: an event wakes the worker. */
const STATUS_MS = { idle: 3_000, inTrouble: 1_000, standingBy: 1_000 };
const AFTER_REFUSAL_MS = 250;
/** A job fails once a printer that reports no fault has refused its next label this often. */
const MAX_REFUSALS = 3;

/** These say nothing against the job. */
const PASSING: readonly Fault[] = ["printer_offline", "printer_busy", "printer_silent"];

interface Connected {
  printer: Printer;
  driver: Driver;
  device: Device;
  /** It was not asked, so its status is old. */
  asleep?: true;
}

/** The same for two network printers that are one device. */
function placeOf(printer: Printer): string {
  const connection = connectionOf(printer);
  return connection.type === "tcp" ? addressOf(connection) : printer.id;
}

/** Owns one printer's connection: reads its status, and prints its jobs in turn. Without the printer's lease it stands by. */
export class PrinterWorker {
  lookedAt: Date | undefined;

  readonly #loop: Repeating;
  #open: { driver: Driver; revision: number } | undefined;
  readonly #holder: Holder;
  #askers: ((looked: boolean) => void)[] = [];
  #foundAbandoned = false;
  #printing = false;
  #stopping = false;
  #refused: { jobId: string; fault: Fault; times: number } | undefined;

  constructor(
    private readonly hub: WorkerHub,
    private readonly printerId: string,
    private readonly queue: { deviceAt(address: string): Device; onGone(): void },
  ) {
    this.#holder = new Holder(hub.leases);
    this.#loop = repeat(
      hub.log.child({ printer_id: printerId }),
      STATUS_MS.inTrouble,
      () => this.#step(),
      hub.wiring.clock,
    );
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
    const { printer, asleep } = looked;
    if (asleep) return STATUS_MS.idle;
    const held = holdUp(printer);
    const job = await nextJob(this.hub, printer);
    if (held) this.#refused = undefined;
    // It may be plugged into another instance.
    const isPluggedIn = ["usb", "device"].includes(connectionOf(printer).type);
    if (isPluggedIn && statusOf(printer)?.faults[0] === "printer_offline") await this.#holder.hold([]);
    if (held || !job || this.#stopping) return job ? STATUS_MS.inTrouble : STATUS_MS.idle;
    if (this.#askers.length === 0) await this.#print(looked, job);
    return 0;
  }

  async #look(fresh: boolean): Promise<Connected | "removed" | "elsewhere"> {
    const printer = await this.hub.db.printer.findUniqueOrThrow({ where: { id: this.printerId } });
    if (!(await this.#holder.hold([...new Set([printer.id, placeOf(printer)])]))) {
      await this.#letGo();
      return printer.removedAt ? "removed" : "elsewhere";
    }
    this.#foundAbandoned = (await interruptAbandoned(this.hub, this.printerId)) || this.#foundAbandoned;
    if (printer.removedAt) return "removed";
    if (this.#open?.revision !== printer.revision) {
      await this.#open?.driver.close();
      const driver = createDriver({
        connection: connectionOf(printer),
        modelId: printer.model,
        mediumId: printer.media,
        learnt: learntOf(printer),
        wiring: this.hub.wiring,
      });
      this.#open = { driver, revision: printer.revision };
      this.lookedAt = undefined;
    }
    const { driver } = this.#open;
    const socket = await driver.socket?.();
    const device = this.queue.deviceAt(socket ?? placeOf(printer));
    if (!fresh && (await this.#letsSleep(printer))) return { printer, driver, device, asleep: true };
    const read = (): Promise<PrinterStatus> => driver.readStatus({ fresh });
    const status = await (socket ? device.use(driver, read) : read());
    this.lookedAt = new Date();
    return { driver, device, printer: await recordStatus(this.hub, printer, status) };
  }

  /** Being asked for its status keeps a printer from switching itself off. */
  async #letsSleep(printer: Printer): Promise<boolean> {
    if (settingsOf(printer).keep_awake || !this.lookedAt) return false;
    const where = { printerId: printer.id, state: { in: OPEN_STATES } };
    return !(await this.hub.db.job.findFirst({ where, select: { id: true } }));
  }

  async #print({ printer, driver, device }: Connected, job: Job): Promise<void> {
    const before = this.#refused?.jobId === job.id ? this.#refused : undefined;
    if (before && before.times >= MAX_REFUSALS) {
      await change(this.hub, (tx) =>
        moveJob(tx, job, "failed", {
          errorCode: before.fault,
          errorMessage: remedyFor(before.fault, printer.model),
        }),
      );
      this.#refused = undefined;
      return;
    }
    const task = { printer, driver, job, stopping: () => this.#stopping, leased: () => this.#holder.held };
    this.#printing = true;
    const refusal = await device
      .use(driver, async () => {
        const afterDoubt = device.inDoubt || this.#foundAbandoned;
        const { refusal, doubt } = await printJob(this.hub, { ...task, afterDoubt });
        [device.inDoubt, this.#foundAbandoned] = [doubt, false];
        return refusal;
      })
      .finally(() => (this.#printing = false));
    const counts = refusal && !PASSING.includes(refusal);
    this.#refused = counts ? { jobId: job.id, fault: refusal, times: (before?.times ?? 0) + 1 } : undefined;
    if (refusal) await this.hub.wiring.clock.wait(AFTER_REFUSAL_MS);
  }
}
