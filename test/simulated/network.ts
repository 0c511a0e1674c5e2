import { Oid } from "@/printer/brother/protocol";
import { NO_BYTES } from "@/printer/transports/port";

const LATENCY_MS = 1;
/** As the real transport: two tries. */
const SNMP_TRY_MS = 600;
/** What the sender's system takes before a write has to wait. */
const SEND_BUFFER_BYTES = 64 * 1024;
const SEGMENT_BYTES = 1460;

/** Emulated printers on a network in memory. */
export class SimulatedNetwork {
  #hosts = new Map();

  constructor(private readonly clock) {}

  /** Answers with the printer's `connection`, and with `link`, through which its network can be made to fail. */
  plug(emulator, { snmp = true, pageCounter = true } = {}) {
    const port = 20_000 + this.#hosts.size;
    const link = {
      emulator,
      pageCounter,
      snmpSilent: !snmp,
      /** So many of the next requests get an error reply. */
      snmpErrors: 0,
      snmpRequests: 0,
      neverCloses: false,
      connections: new Set(),
      mostConnections: 0,
      turn: Promise.resolve(),
      drop: () => link.connections.forEach((connection) => connection.reset()),
    };
    emulator.on("power", link.drop);
    if (!emulator.model.usesSnmp) emulator.on("status", (bytes) => link.answers?.push(bytes));
    this.#hosts.set(port, link);
    return { link, connection: { type: "tcp", host: "127.0.0.1", port, snmp: snmp && { port } } };
  }

  /** Every printer is at the one address, on a port of its own. */
  addressesOf = async () => ["127.0.0.1"];

  snmpGet = async ({ port, community }, oids) => {
    const link = this.#hosts.get(port);
    for (let tries = 0; tries < 2; tries++) {
      await this.clock.wait(LATENCY_MS);
      if (link) link.snmpRequests++;
      if (link?.emulator.powered && !link.snmpSilent && community === "public") {
        const { condition, pagesPrinted } = link.emulator;
        const values = oids.map((oid) => (oid === Oid.statusBlock ? condition.block() : pagesPrinted));
        const refused = link.snmpErrors-- > 0 || (oids.includes(Oid.pageCounter) && !link.pageCounter);
        await this.clock.wait(LATENCY_MS);
        return refused ? "refused" : link.pageCounter === "dead" ? values.fill(0, 1) : values;
      }
      await this.clock.wait(SNMP_TRY_MS);
    }
    return "silent";
  };

  openTcp = async (_host, port) => {
    const { clock } = this;
    const link = this.#hosts.get(port);
    await clock.wait(LATENCY_MS);
    if (!link?.emulator.powered) throw new Error("connect ECONNREFUSED");

    const [broken, ended] = [signal(), signal()];
    const connection = { reset: broken.give };
    link.mostConnections = Math.max(link.mostConnections, link.connections.add(connection).size);
    let read = link.turn;
    let unread = 0;
    const answers = [];
    // The printer closes once it has read everything. What a sender had written still arrives after its death.
    const closed = Promise.race([broken.given, ended.given.then(() => read)]).then(() => {
      link.connections.delete(connection);
      return read;
    });
    link.turn = closed.then(() => link.emulator.hangUp());

    return {
      pieceBytes: SEND_BUFFER_BYTES,
      async write(bytes) {
        if (unread > SEND_BUFFER_BYTES) await Promise.race([read, broken.given]);
        if (broken.isGiven || ended.isGiven) throw new Error("write EPIPE");
        unread += bytes.length;
        read = read.then(async () => {
          await clock.wait(LATENCY_MS);
          link.answers = answers;
          for (let at = 0; at < bytes.length && !broken.isGiven; at += SEGMENT_BYTES)
            await link.emulator.receive(bytes.subarray(at, at + SEGMENT_BYTES), "network");
          unread -= bytes.length;
        });
      },
      read: async () =>
        broken.isGiven ? Promise.reject(new Error("read ECONNRESET")) : (answers.shift() ?? NO_BYTES),
      async end(lingerMs) {
        if (ended.isGiven) return false;
        ended.give();
        let hasClosed = false;
        const closing = link.neverCloses ? broken.given : closed.then(() => (hasClosed = true));
        await clock.wait(lingerMs, Promise.race([closing, broken.given]));
        return hasClosed && !broken.isGiven;
      },
      close: async () => ended.give(),
    };
  };
}

function signal() {
  const made = { isGiven: false };
  made.given = new Promise((resolve) => (made.give = () => resolve(void (made.isGiven = true))));
  return made;
}
