import { onTestFinished } from "vitest";
import { Emulator, pictureOf } from "@/printer/brother/emulator/emulator";
import { listenOnSnmp, listenOnTcp } from "@/printer/brother/emulator/network";
import { fakeUsbPrinter } from "./fake-usb";

export const noUsb = async () => [];

/** An emulated printer on fake USB ("usb"), or on loopback with SNMP ("snmp") or without ("tcp"). */
export async function rig(
  transport,
  { model = "QL-820NWB", medium = "62", pageCounter = true, ...rest } = {},
) {
  const emulator = new Emulator({ model, medium, ...rest });
  const pages = [];
  const refusals = [];
  emulator.on("printed", (page) => pages.push(page));
  emulator.on("refused", (reason) => refusals.push(reason));
  const common = {
    emulator,
    pages,
    refusals,
    pictures: () => pages.map((page) => pictureOf(page).bitmap),
    /** Runs `action` once, in the middle of the nth label that the printer starts. */
    during(nth, action) {
      let started = 0;
      emulator.on("printing", () => ++started === nth && action());
    },
  };

  if (transport === "usb") {
    const { bus, trouble } = fakeUsbPrinter(emulator);
    return { ...common, usb: bus, trouble, connection: { type: "usb" } };
  }
  const tcp = await listenOnTcp(emulator, "127.0.0.1", 0);
  const agent = transport === "snmp" && (await listenOnSnmp(emulator, "127.0.0.1", 0, { pageCounter }));
  onTestFinished(() => Promise.all([tcp.close(), agent && agent.close()]));
  const connection = { type: "tcp", host: "127.0.0.1", port: tcp.port, snmp: agent && { port: agent.port } };
  return { ...common, usb: noUsb, connection };
}
