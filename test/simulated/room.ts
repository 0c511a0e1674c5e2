import { Emulator } from "@/printer/brother/emulator/emulator";
import { createEmulator, findModel } from "@/printer/families";
import { SimulatedNetwork } from "./network";
import { simulatedUsb } from "./usb";

/** An emulator, with what came out of it. */
export function watched({ model = "QL-820NWB", medium = findModel(model).usualMediumId, ...habits }) {
  const setup = { model, medium, ...habits };
  // The one that the hub makes lets a nudge pass, and reports no label early.
  const emulator = findModel(model).make === "Brother" ? new Emulator(setup) : createEmulator(setup);
  const [pages, refusals] = [[], []];
  emulator.on("printed", (page) => pages.push(page));
  emulator.on("refused", (reason) => refusals.push(reason));
  const onNth = (event) => (nth, action) => {
    let count = 0;
    emulator.on(event, () => ++count === nth && action());
  };
  return {
    emulator,
    pages,
    refusals,
    pictures: () => pages.map((page) => page.picture().bitmap),
    /** Runs `action` once, in the middle of the nth label that the printer starts. */
    during: onNth("printing"),
    /** Runs `action` once, as the nth page arrives. */
    onArrival: onNth("page"),
  };
}

/** Printers, a network and a USB socket that exist only in memory, and the `wiring` that leads a hub to them. */
export function simulatedRoom(clock) {
  const network = new SimulatedNetwork(clock);
  const wiring = {
    clock,
    usb: async () => [],
    openTcp: network.openTcp,
    snmpGet: network.snmpGet,
    addressesOf: network.addressesOf,
  };

  /** A printer on "usb", or on the network with SNMP ("snmp") or without ("tcp"). */
  function add(transport, { pageCounter = true, ...options } = {}) {
    const after = (ms, action) => void clock.wait(ms).then(action);
    const printer = { ...watched({ ...options, clock }), clock, wiring, after };
    if (transport !== "usb")
      return { ...printer, ...network.plug(printer.emulator, { snmp: transport === "snmp", pageCounter }) };
    const { usb, kernel, ...socket } = simulatedUsb(printer.emulator);
    Object.assign(wiring, { usb, kernel });
    return { ...printer, ...socket, connection: { type: "usb" } };
  }
  return { clock, wiring, add };
}
