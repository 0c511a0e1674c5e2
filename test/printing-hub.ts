import { testHub } from "./hub";
import { rig } from "./rig";

/** A hub with the emulated printer "office", for tests of what is printed. */
export async function printingHub(printer) {
  const { connection, pictures } = rig("usb", printer);
  const hub = await testHub();
  await hub.addPrinter("office", { connection });
  return { ...hub, pictures };
}
