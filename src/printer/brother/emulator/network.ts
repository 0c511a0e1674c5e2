import { createSocket, type Socket as UdpSocket } from "node:dgram";
import { once } from "node:events";
import { createServer, isIPv6, type Socket } from "node:net";
import snmp from "net-snmp";
import { SNMP_COMMUNITY } from "../../transports/snmp";
import { Oid } from "../protocol";
import type { Emulator } from "./emulator";

export interface Listener {
  port: number;
  close(): Promise<void>;
}

/** The raw print port. Like a real one it never says a word, and closes once it has read everything. */
export async function listenOnTcp(emulator: Emulator, host: string, port: number): Promise<Listener> {
  const sockets = new Set<Socket>();
  let turn = Promise.resolve();
  const server = createServer({ allowHalfOpen: true, pauseOnConnect: true }, (socket) => {
    sockets.add(socket);
    socket.on("error", () => undefined).on("close", () => sockets.delete(socket));
    turn = turn.then(() => serve(emulator, socket));
  });
  const dropAll = (): void => sockets.forEach((socket) => socket.resetAndDestroy());
  const listen = async (on: number): Promise<number> => {
    await once(server.listen(on, host), "listening");
    const address = server.address();
    return typeof address === "object" && address ? address.port : on;
  };

  const bound = await listen(port);
  const onPower = (on: boolean): void => {
    dropAll();
    if (!on) server.close();
    else if (!server.listening) void listen(bound);
  };
  emulator.on("power", onPower);
  return {
    port: bound,
    async close() {
      emulator.off("power", onPower);
      dropAll();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

async function serve(emulator: Emulator, socket: Socket): Promise<void> {
  try {
    for await (const bytes of socket.iterator({ destroyOnReturn: false }))
      await emulator.receive(bytes, "network");
    socket.end();
  } catch {
    socket.destroy();
  }
  emulator.hangUp();
}

/** An SNMP agent with the status block and, unless `pageCounter` is false, the page counter. */
export async function listenOnSnmp(
  emulator: Emulator,
  host: string,
  port: number,
  { pageCounter = true } = {},
): Promise<Listener & { requests(): number }> {
  const socket = createSocket(isIPv6(host) ? "udp6" : "udp4");
  await once(socket.bind(port, host), "listening");
  let requests = 0;
  socket.on("message", () => requests++);
  const agent = snmp.createAgent(
    { dgramModule: { createSocket: () => whilePowered(emulator, socket) } },
    () => undefined,
  );
  agent.getAuthorizer().addCommunity(SNMP_COMMUNITY);

  const provide = (oid: string, scalarType: number, read: () => Buffer | number): void => {
    // The library serves a scalar at the provider's OID plus ".0". The page counter is a table cell, ".1".
    const parent = oid.replace(/\.\d+$/, "");
    const handler = (request: { instanceNode: { value: unknown }; done(): void }): void => {
      request.instanceNode.value = read();
      request.done();
    };
    const mib = agent.getMib();
    mib.registerProvider({
      name: oid,
      type: snmp.MibProviderType.Scalar,
      oid: parent,
      scalarType,
      maxAccess: snmp.MaxAccess["read-only"],
      handler,
    });
    mib.setScalarValue(oid, read());
    Object.assign(mib.lookup(oid) ?? mib.addNodesForOid(oid), { valueType: scalarType, value: read() });
  };
  provide(Oid.statusBlock, snmp.ObjectType.OctetString, () => emulator.condition.block());
  if (pageCounter) provide(Oid.pageCounter, snmp.ObjectType.Counter, () => emulator.pagesPrinted);

  return {
    port: socket.address().port,
    requests: () => requests,
    close: () => new Promise((resolve) => socket.close(resolve)),
  };
}

/** The bound socket as the agent uses it, deaf while the printer is off. */
function whilePowered(emulator: Emulator, socket: UdpSocket): object {
  return {
    bind: () => undefined,
    send: socket.send.bind(socket),
    on: (event: string, listener: (...args: unknown[]) => void) =>
      socket.on(event, (...args: unknown[]) => emulator.powered && listener(...args)),
  };
}
