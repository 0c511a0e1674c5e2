import { DEFAULT_TIMING } from "@/printer/driver";
import { testHub } from "./hub";
import { rig } from "./rig";

/** A hub with the emulated printer "office", for tests of what is printed. It is as patient as a real hub. */
export async function printingHub(printer) {
  const { usb, connection, pictures } = await rig("usb", printer);
  const hub = await testHub({ usb, timing: DEFAULT_TIMING });
  await hub.addPrinter("office", { connection });
  return { ...hub, pictures };
}
