import { newId } from "@/server/core/database/ids";
import type { Ask, HubEvent } from "@/server/core/events/bus";
import type { Identity } from "@/server/identity/identity";
import { storeOutput } from "../printers/virtual-output";
import type { PrinterWorker } from "./worker";

/** How long a request waits for a printer's answer before it makes do with the last status. */
const ANSWER_MS = 6_000;

/** Requests reach a printer's worker as events, since it may be in another instance. The answer is in the database. */
export class Asks {
  readonly #waiting = new Map<string, () => void>();

  constructor(
    private readonly hub: Identity,
    private readonly workerFor: (id: string) => PrinterWorker | undefined,
  ) {}

  /** False if no worker answered in time. */
  async ask(printer: string, ask: Ask): Promise<boolean> {
    const askId = newId();
    const answered = new Promise<boolean>((resolve) => {
      const timer = setTimeout(resolve, ANSWER_MS, false).unref();
      this.#waiting.set(askId, () => (clearTimeout(timer), resolve(true)));
    });
    this.hub.events.publish({ type: "printer.asked", printer, askId, ask });
    return answered.finally(() => this.#waiting.delete(askId));
  }

  hear(event: HubEvent): void {
    if (event.type === "printer.answered") this.#waiting.get(event.askId)?.();
    if (event.type !== "printer.asked") return;
    this.#answer(event.printer, event.ask).then(
      (drives) => drives && this.hub.events.publish({ type: "printer.answered", askId: event.askId }),
      (err: unknown) => this.hub.log.warn({ err }, "Could not answer for a printer"),
    );
  }

  async #answer(id: string, { media, coverOpen, output }: Ask): Promise<boolean> {
    const worker = this.workerFor(id);
    if (!worker) return false;
    if (media === undefined && coverOpen === undefined && !output) return worker.refresh();
    if (!worker.virtual) await worker.refresh();
    const { virtual } = worker;
    if (!virtual) return false;
    if (media !== undefined) virtual.load(media);
    if (coverOpen !== undefined) virtual.setCover(coverOpen);
    if (!output) return worker.refresh();
    await storeOutput(this.hub, id, virtual, output);
    return true;
  }
}
