import { onTestFinished } from "vitest";
import { listenOnSnmp } from "@/printer/brother/emulator/network";
import { listenOnTcp } from "@/printer/emulation/tcp";
import { SimulatedClock } from "./simulated/clock";
import { simulatedRoom, watched } from "./simulated/room";

let current;

/**
 * Where this test's hubs and printers are. Its time runs twice as fast as the real one, and up to a hundred times once
 * it has an emulated printer. An idle hub polls by that time, so racing it is wasted work.
 */
export function room() {
  if (!current) {
    const made = (current = simulatedRoom(new SimulatedClock(100, 50)));
    onTestFinished(() => {
      made.clock.halt();
      current = undefined;
    });
  }
  return current;
}

/** An emulated printer on "usb", or on the network with SNMP ("snmp") or without ("tcp"). */
export function rig(transport, options?) {
  room().clock.tickMs = 1;
  return room().add(transport, options);
}

/** The same in a room of its own, for a driver without a hub. Its time runs as fast as it can. */
export function quickRig(transport, options?) {
  const { clock, add } = simulatedRoom(new SimulatedClock());
  onTestFinished(() => clock.halt());
  return add(transport, options);
}

/** An emulated printer on real sockets of loopback, for the real transports and for hubs in other processes. */
export async function loopbackRig({ pageCounter = true, ...options } = {}) {
  const printer = watched(options);
  const tcp = await listenOnTcp(printer.emulator, "127.0.0.1", 0);
  if (!printer.emulator.model.usesSnmp) {
    onTestFinished(() => tcp.close());
    return { ...printer, connection: { type: "tcp", host: "127.0.0.1", port: tcp.port } };
  }
  const agent = await listenOnSnmp(printer.emulator, "127.0.0.1", 0, { pageCounter });
  onTestFinished(() => Promise.all([tcp.close(), agent.close()]));
  return {
    ...printer,
    connection: { type: "tcp", host: "127.0.0.1", port: tcp.port, snmp: { port: agent.port } },
  };
}
