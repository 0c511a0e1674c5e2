import type { VirtualPrinter } from "@/printer/driver";
import type { Printer } from "@/server/core/database/generated/client";
import type { Ask, HubEvent } from "@/server/core/events/bus";
import { repeat, type Repeating } from "@/server/core/events/repeat";
import { UNDER_WAY } from "../job-states";
import type { Workers } from "../printing";
import { Asks } from "./asks";
import { Device } from "./device";
import { PrinterWorker, type WorkerHub } from "./worker";

/** An instance that was cut off may have missed that a printer was added. */
const ROLL_CALL_MS = 30_000;

/** One worker for each printer, so that a stuck one delays no other. The jobs themselves are in the database. */
export class Queue implements Workers {
  readonly #workers = new Map<string, PrinterWorker>();
  readonly #devices = new Map<string, Device>();
  #unsubscribe: (() => void) | undefined;

  #rollCall: Repeating | undefined;
  readonly #asks: Asks;

  constructor(private readonly hub: WorkerHub) {
    this.#asks = new Asks(hub, (id) => this.#workerFor(id));
  }

  async start(): Promise<void> {
    this.#unsubscribe = this.hub.events.subscribe((event) => this.#hear(event));
    await this.#callRoll();
    this.#rollCall = repeat(this.hub.log, ROLL_CALL_MS, () => this.#callRoll());
  }

  async #callRoll(): Promise<void> {
    const printers = await this.hub.db.printer.findMany({
      where: { OR: [{ removedAt: null }, { jobs: { some: UNDER_WAY } }] },
    });
    for (const { id } of printers) this.#workerFor(id);
  }

  /** Each worker finishes its current label and leaves the rest queued. */
  async stop(): Promise<void> {
    this.#unsubscribe?.();
    this.#unsubscribe = undefined;
    await this.#rollCall?.stop();
    await Promise.all([...this.#workers.values()].map((worker) => worker.stop()));
  }

  async refresh(id: string): Promise<Printer> {
    await this.ask(id, {});
    return this.hub.db.printer.findUniqueOrThrow({ where: { id } });
  }

  async ask(id: string, ask: Ask): Promise<boolean> {
    return this.#unsubscribe !== undefined && this.#asks.ask(id, ask);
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
    this.#asks.hear(event);
    const newWork = event.type === "job.state_changed" && ["queued", "paused"].includes(event.data.to_state);
    if (newWork || event.type === "printer.changed") this.#workerFor(event.printerId)?.wake();
  }

  #workerFor(id: string): PrinterWorker | undefined {
    if (!this.#workers.has(id) && this.#unsubscribe) {
      this.#workers.set(
        id,
        new PrinterWorker(this.hub, id, {
          deviceAt: (address) => this.#deviceAt(address),
          onGone: () => this.#workers.delete(id),
        }),
      );
    }
    return this.#workers.get(id);
  }

  #deviceAt(address: string): Device {
    const device = this.#devices.get(address) ?? new Device();
    this.#devices.set(address, device);
    return device;
  }
}
