import { setTimeout as sleep } from "node:timers/promises";
import { Mutex } from "async-mutex";
import type { VirtualPrinter } from "@/printer/driver";
import type { Printer } from "../database/generated/client";
import type { HubEvent } from "../events/bus";
import { type WorkerHub, PrinterWorker } from "./worker";

/** How long a request waits for a printer's answer before it makes do with the last status. */
const REFRESH_MS = 6_000;

/** One worker for each printer, so that a stuck one delays no other. The jobs themselves are in the database. */
export class Queue {
  readonly #workers = new Map<string, PrinterWorker>();
  readonly #addresses = new Map<string, Mutex>();
  #unsubscribe: (() => void) | undefined;

  constructor(private readonly hub: WorkerHub) {}

  async start(): Promise<void> {
    this.#unsubscribe = this.hub.events.subscribe((event) => this.#hear(event));
    const printers = await this.hub.db.printer.findMany({
      where: { OR: [{ removedAt: null }, { jobs: { some: { state: "printing" } } }] },
    });
    for (const { id } of printers) this.#workerFor(id);
  }

  /** Each worker finishes its current label and leaves the rest queued. */
  async stop(): Promise<void> {
    this.#unsubscribe?.();
    this.#unsubscribe = undefined;
    await Promise.all([...this.#workers.values()].map((worker) => worker.stop()));
  }

  /** Asks the printer now, and answers with its row. While it prints, its status is current anyway. */
  async refresh(id: string): Promise<Printer> {
    await Promise.race([this.#workerFor(id)?.refresh(), sleep(REFRESH_MS, null, { ref: false })]);
    return this.hub.db.printer.findUniqueOrThrow({ where: { id } });
  }

  lookedAt(id: string): Date | undefined {
    return this.#workers.get(id)?.lookedAt;
  }

  virtual(id: string): VirtualPrinter | undefined {
    return this.#workers.get(id)?.virtual;
  }

  isWorking(id: string): boolean {
    return this.#workers.get(id)?.healthy ?? false;
  }

  #hear(event: HubEvent): void {
    const newWork = event.type === "job.state_changed" && ["queued", "paused"].includes(event.data.to_state);
    if (newWork || event.type === "printer.changed") this.#workerFor(event.printerId)?.wake();
  }

  #workerFor(id: string): PrinterWorker | undefined {
    if (!this.#workers.has(id) && this.#unsubscribe) {
      this.#workers.set(
        id,
        new PrinterWorker(this.hub, id, {
          turnAt: (address) => this.#turnAt(address),
          onGone: () => this.#workers.delete(id),
        }),
      );
    }
    return this.#workers.get(id);
  }

  /** One device may be added twice. Its jobs then take turns, or each would count the other's labels. */
  #turnAt(address: string): Mutex {
    const turn = this.#addresses.get(address) ?? new Mutex();
    this.#addresses.set(address, turn);
    return turn;
  }
}
