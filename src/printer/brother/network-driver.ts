import {
  type Connection,
  type Driver,
  type DriverOptions,
  type PrinterStatus,
  type PrintRun,
  type RunOutcome,
  type Timing,
  unreportedStatus,
} from "../driver";
import { SNMP_COMMUNITY, SNMP_PORT } from "../transports/snmp";
import { openTcp, RAW_PRINT_PORT, type TcpPort } from "../transports/tcp";
import { NetworkConversation } from "./network-conversation";
import { printRun } from "./print-run";
import { type SnmpReading, SnmpStatus } from "./snmp-status";
import { type Known, readStatus } from "./status";

/** How long a silent printer counts as online after it took a connection. Empty connections are kept rare. */
const REACHED_HOLDS_MS = 30_000;

/** Prints on TCP, which stays silent, and reads the status by SNMP, which may be switched off. */
export class NetworkDriver implements Driver {
  readonly #snmp: SnmpStatus | undefined;
  #reading: SnmpReading | null = null;
  #reachedAt = -Infinity;
  #refused = false;
  #hasReported = false;

  constructor(
    private readonly connection: Extract<Connection, { type: "tcp" }>,
    private readonly known: Known & Pick<DriverOptions, "lookup">,
    private readonly timing: Timing,
  ) {
    const { host, snmp = {} } = connection;
    if (snmp) {
      const { port = SNMP_PORT, community = SNMP_COMMUNITY } = snmp;
      this.#snmp = new SnmpStatus({
        host,
        port,
        community,
        timeoutMs: timing.snmpReply,
        lookup: known.lookup,
      });
    }
  }

  async readStatus({ fresh = false } = {}): Promise<PrinterStatus> {
    const reachedLately = performance.now() - this.#reachedAt < REACHED_HOLDS_MS;
    if (!fresh && !this.#reading && reachedLately) {
      if (this.#hasReported) await this.#ask();
    } else {
      const wasAway = this.#refused;
      await this.#ask();
      if (!this.#reading || wasAway) await (await this.#connect())?.close();
      if (this.#refused) return unreportedStatus("printer_offline");
      // It may have woken since it was asked, and a waiting job would go out unchecked.
      if (!this.#reading && (wasAway || this.#hasReported)) await this.#ask();
    }
    return this.#reading ? readStatus(this.#reading.block, this.known) : unreportedStatus();
  }

  async print(run: PrintRun): Promise<RunOutcome> {
    const port = await this.#connect();
    if (!port) return { end: "blocked", fault: "printer_offline" };
    const snmp = this.#reading ? this.#snmp : undefined;
    const conversation = new NetworkConversation(port, snmp, this.known, run, this.timing);
    try {
      const link = { network: true, reportedMediaType: this.#reading?.block.mediaType };
      const outcome = await printRun(run, conversation, link);
      if ("fault" in outcome) this.#reachedAt = -Infinity;
      return outcome;
    } finally {
      await port.close();
    }
  }

  /** Nothing stays open between jobs: a printer takes one connection at a time. */
  async close(): Promise<void> {}

  async #ask(): Promise<void> {
    this.#reading = (await this.#snmp?.read()) ?? null;
    this.#hasReported ||= this.#reading !== null;
  }

  async #connect(): Promise<TcpPort | null> {
    const { host, port = RAW_PRINT_PORT } = this.connection;
    const opened = await openTcp({ host, port, lookup: this.known.lookup }, this.timing.connect).catch(
      () => null,
    );
    this.#refused = !opened;
    this.#reachedAt = opened ? performance.now() : -Infinity;
    return opened;
  }
}
