import {
  type Connection,
  type Driver,
  type DriverOptions,
  type PrinterStatus,
  type PrintRun,
  type RunOutcome,
  TIMING,
  unreportedStatus,
} from "../driver";
import type { Fault } from "../faults";
import { SNMP_COMMUNITY, SNMP_PORT } from "../transports/snmp";
import { RAW_PRINT_PORT, type TcpPort } from "../transports/tcp";
import { NetworkConversation } from "./network-conversation";
import { printRun } from "./print-run";
import { SnmpWatch } from "./snmp-watch";

/** How long a silent printer counts as online after it took a connection. Empty connections are kept rare. */
const REACHED_HOLDS_MS = 30_000;
/** A few lost datagrams are no news. */
const STATUS_HOLDS_MS = 5_000;

/** Prints on TCP, which stays silent, and reads the status by SNMP, which may be switched off. */
export class NetworkDriver implements Driver {
  readonly #watch: SnmpWatch | undefined;
  #reachedAt = -Infinity;
  #refused = false;

  constructor(
    private readonly connection: Extract<Connection, { type: "tcp" }>,
    private readonly options: DriverOptions,
  ) {
    const { host, snmp = {} } = connection;
    if (snmp) {
      const { port = SNMP_PORT, community = SNMP_COMMUNITY } = snmp;
      this.#watch = new SnmpWatch({ host, port, community }, options, options.wiring);
    }
  }

  async readStatus({ fresh = false } = {}): Promise<PrinterStatus> {
    const watch = this.#watch;
    const wasAway = this.#refused;
    const reachedLately = !fresh && this.options.wiring.clock.now() - this.#reachedAt < REACHED_HOLDS_MS;
    if (reachedLately && !watch?.learnt.reports) return this.#unreported();

    const wasSilent = Boolean(watch?.silentFor);
    let look = await watch?.look();
    const isOverdue = watch !== undefined && watch.silentFor > TIMING.silence;
    if (wasAway || (!look && (!reachedLately || !wasSilent || isOverdue)))
      await (await this.#connect())?.close();
    if (this.#refused) return this.#unreported("printer_offline");
    // It may have woken since it was asked, and a waiting job would go out unchecked.
    if (wasAway) look ??= await watch?.look();
    if (look) return look.status;
    if (isOverdue) watch.giveUp();
    if (!watch?.learnt.reports) return this.#unreported();
    return watch.last && watch.silentFor < STATUS_HOLDS_MS
      ? watch.last.status
      : this.#unreported("printer_offline");
  }

  async print(run: PrintRun): Promise<RunOutcome> {
    const watch = this.#watch?.learnt.reports ? this.#watch : undefined;
    // What goes out unwatched may still be in the printer when SNMP is back.
    if (this.#watch && !watch) this.#watch.mayHoldPage = true;
    const conversation = new NetworkConversation(
      () => this.#connect(),
      watch,
      run,
      this.options.wiring.clock,
    );
    const link = { network: true, reportedMediaType: watch?.last?.block.mediaType };
    const outcome = await printRun(run, conversation, link);
    if ("fault" in outcome) this.#reachedAt = -Infinity;
    return outcome;
  }

  /** Nothing stays open between jobs: a printer is to have one connection at a time. */
  async close(): Promise<void> {}

  #unreported(fault?: Fault): PrinterStatus {
    return { ...unreportedStatus(fault), ...(this.#watch && { learnt: this.#watch.learnt }) };
  }

  async #connect(): Promise<TcpPort | null> {
    const { host, port = RAW_PRINT_PORT } = this.connection;
    const { openTcp, clock } = this.options.wiring;
    const opened = await openTcp(host, port).catch(() => null);
    this.#refused = !opened;
    this.#reachedAt = opened ? clock.now() : -Infinity;
    if (!opened) this.#watch?.restart();
    return opened;
  }
}
