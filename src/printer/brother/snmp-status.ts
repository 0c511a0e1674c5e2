import { snmpGet, type SnmpTarget } from "../transports/snmp";
import { Oid } from "./protocol";
import { parseStatusBlock, type StatusBlock } from "./status-block";

export interface SnmpReading {
  block: StatusBlock;
  /** Pages printed in the printer's life, where it counts them. */
  pages: number | null;
}

/** Reads the status block, and the page counter in the same request so that the two agree. */
export class SnmpStatus {
  #hasCounter = true;

  constructor(private readonly target: SnmpTarget) {}

  async read(): Promise<SnmpReading | null> {
    const oids = this.#hasCounter ? [Oid.statusBlock, Oid.pageCounter] : [Oid.statusBlock];
    const answer = await snmpGet(this.target, oids);
    if (answer === "refused" && this.#hasCounter) {
      this.#hasCounter = false;
      return this.read();
    }
    if (typeof answer === "string") return null;
    const [bytes, pages] = answer;
    const block = bytes instanceof Uint8Array ? parseStatusBlock(bytes) : null;
    return block && { block, pages: typeof pages === "number" ? pages : null };
  }
}
