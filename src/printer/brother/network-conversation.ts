import { setTimeout as sleep } from "node:timers/promises";
import type { PrintRun, Timing } from "../driver";
import type { Fault } from "../faults";
import { Transfer } from "../transports/port";
import type { TcpPort } from "../transports/tcp";
import { type Conversation, type Halt, haltFor, type PageResult } from "./print-run";
import { Phase, StatusType } from "./protocol";
import type { SnmpReading, SnmpStatus } from "./snmp-status";
import { type Known, readStatus } from "./status";
import { RESET, StatusLine } from "./status-line";

const LOST: Halt = { end: "in_doubt", fault: "printer_offline" };
const SLOWEST_POLL_MS = 250;

interface Look extends Partial<SnmpReading> {
  fault: Fault | undefined;
  printing: boolean;
  cooling: boolean;
  connected: boolean;
  /** "Completed" blocks on the print connection, which a few printers send. */
  completed: number;
}

/**
 * Sends one page, then watches by SNMP until the printer has gone through its printing phase or its page
 * counter has moved on by one. Where neither can be followed, pages only count as sent.
 */
export class NetworkConversation implements Conversation {
  readonly #line: StatusLine;
  #sentUnseen = false;
  #following: boolean;
  /** The look taken just before the current page. */
  #before: Look | undefined;
  /** What the page counter should show before the next page. Null once it has shown anything else. */
  #pages: number | null | undefined;
  #counterHasMoved = false;

  constructor(
    private readonly port: TcpPort,
    private readonly snmp: SnmpStatus | undefined,
    private readonly known: Known,
    private readonly run: PrintRun,
    private readonly timing: Timing,
  ) {
    this.#line = new StatusLine(port, timing);
    this.#following = snmp !== undefined;
  }

  get caughtUp(): boolean {
    return !this.#sentUnseen;
  }

  async check(): Promise<Halt | null> {
    let look = await this.#look();
    // An earlier job may still be coming out, and its label must not be taken for ours.
    const deadline = performance.now() + this.timing.printStart;
    while (this.#pages === undefined && look.printing && !look.fault && performance.now() < deadline) {
      await sleep(SLOWEST_POLL_MS);
      look = await this.#look();
    }
    const lost = !look.connected || (this.#following && !look.block);
    const fault = look.fault ?? (lost ? "printer_offline" : undefined);
    if (fault) return { end: this.caughtUp ? "blocked" : "in_doubt", fault };

    const pages = look.pages ?? null;
    if (this.#pages === undefined) this.#pages = pages;
    if (this.#pages !== pages) this.#distrustCounter();
    this.#before = look;
    return null;
  }

  async send(page: Uint8Array, last: boolean): Promise<PageResult> {
    const transfer = new Transfer(this.port, page);
    const result =
      (this.#following && (await this.#follow(transfer))) || (await this.#handOver(transfer, last));
    transfer.cancel();
    return result;
  }

  async abandon(): Promise<void> {
    if (this.caughtUp) await new Transfer(this.port, RESET).completes(this.timing.connect);
    await this.port.end(this.timing.connect);
  }

  /** Null where the printer shows no sign of the page either way. */
  async #follow(transfer: Transfer): Promise<PageResult | null> {
    const startedIdle = !this.#before?.printing;
    let begun = false;
    let heardAt = performance.now();
    let cooledAt = 0;
    let printingAt = 0;
    for (let attempt = 0; ; attempt++) {
      await transfer.pause(Math.min(SLOWEST_POLL_MS, 10 * 1.5 ** attempt));
      const look = await this.#look();
      const now = performance.now();
      if (look.block && this.#pages !== look.pages && this.#pages !== (look.pages ?? 0) - 1)
        this.#distrustCounter();
      const counted = typeof this.#pages === "number" && look.pages === this.#pages + 1;
      const cameToRest = look.block && !look.printing && !look.cooling && !look.fault && look.connected;
      // A counter that is known to work outranks the phase, which also ends when a label is dropped.
      const wentThrough = begun && startedIdle && cameToRest && !this.#counterHasMoved;
      if (look.completed > 0 || (counted && (!look.printing || look.fault)) || wentThrough) {
        this.#counterHasMoved ||= counted;
        if (typeof this.#pages === "number") this.#pages++;
        return { end: "printed", confirmed: true };
      }
      if (look.fault) {
        // Between two looks a label can finish and the fault follow. Only the counter rules that out.
        const notCounted = typeof this.#pages === "number" && look.pages === this.#pages;
        const refused = look.fault === "tape_mismatch";
        return notCounted || refused ? haltFor(look.fault, true) : { end: "in_doubt", fault: look.fault };
      }

      begun ||= look.printing;
      if (look.block) heardAt = now;
      if (look.cooling) cooledAt = now;
      if (look.printing) printingAt = now;
      if (transfer.state === "failed" || now - heardAt > this.timing.printStart) return LOST;
      if (!look.connected && !look.printing) return LOST;
      const progressAt = Math.max(cooledAt, transfer.progressAt);
      const overdue =
        look.printing || transfer.state === "sending"
          ? now - progressAt > this.timing.stall
          : now - Math.max(progressAt, printingAt) > this.timing.printStart;
      if (look.block && overdue) {
        if (transfer.state === "sending") return LOST;
        if (this.#counterHasMoved) return { end: "in_doubt", fault: "printer_error" };
        this.#following = false;
        return null;
      }
    }
  }

  #distrustCounter(): void {
    this.#pages = null;
    this.#counterHasMoved = false;
  }

  /** A finished write means "sent", not "printed". */
  async #handOver(transfer: Transfer, last: boolean): Promise<PageResult> {
    this.#sentUnseen = true;
    if (!(await transfer.completes(this.timing.stall))) return LOST;
    if (last) {
      const delivered = await this.port.end(this.timing.printStart);
      const { fault } = await this.#look();
      if (fault) return { end: "in_doubt", fault };
      if (!delivered) return LOST;
    }
    return { end: "printed", confirmed: false };
  }

  async #look(): Promise<Look> {
    const reading = await this.snmp?.read();
    const pushed = await this.#line.read().catch(() => null);
    const block = pushed?.find(({ type }) => type === StatusType.error) ?? reading?.block;
    const status = block && readStatus(block, this.known);
    if (status) this.run.onStatus(status);
    const otherRoll = status?.mediumId && status.mediumId !== this.run.mediumId;
    return {
      ...reading,
      fault: status?.faults[0] ?? (otherRoll ? "tape_mismatch" : undefined),
      printing: block?.phase === Phase.printing,
      cooling: status?.cooling ?? false,
      connected: pushed !== null,
      completed: pushed?.filter(({ type }) => type === StatusType.completed).length ?? 0,
    };
  }
}
