import { createSocket, type Socket as UdpSocket } from "node:dgram";
import { once } from "node:events";
import { isIPv6 } from "node:net";
import snmp from "net-snmp";
import type { Listener } from "../../emulation/emulator";
import { SNMP_COMMUNITY } from "../../transports/snmp";
import { Oid } from "../protocol";
import type { Emulator } from "./emulator";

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
