import { AnsweringDriver } from "../answering/driver";
import type { Family } from "../family";
import { modelIn } from "../model";
import { nameOf } from "../transports/usb";
import { blockDialect } from "./block-dialect";
import { byteDialect } from "./byte-dialect";
import { DymoEmulator } from "./emulator/emulator";
import { DYMO_MODELS, DYMO_VENDOR_ID } from "./models";

/** "Label Writer 5XL" and "LabelWriter 5XL" are one name. */
const squeezed = (name: string): string => name.replace(/[\s-]/g, "").toLowerCase();

/** A network model's host name has a short form of its name, and the end of its hardware address. */
const HOST_NAMES = { "550t": "LW-550-Turbo", "5xl": "LW-5XL", w: "LW-Wireless" };

export const dymo: Family = {
  make: "DYMO",
  models: DYMO_MODELS,
  oneProtocol: false,
  remedies: {
    roll_refused:
      "The printer refuses this roll: it prints only on genuine DYMO rolls, which it knows by their NFC tag. Load one of those.",
    nothing_printed: "The job was cancelled at the printer.",
    printer_busy: "The printer is stuck in a job, perhaps another program's. Switch it off and on again.",
    disk_mode:
      "The printer shows up as a disk. Install usb_modeswitch, which turns it into a printer, and plug it in again.",
  },

  onUsb(device) {
    const { vendorId, productId } = device;
    if (vendorId !== DYMO_VENDOR_ID) return null;
    const model = DYMO_MODELS.find(({ usbId, diskUsbId }) => [usbId, diskUsbId].includes(productId));
    if (model) return { modelId: model.id, fault: productId === model.usbId ? null : "disk_mode" };
    // DYMO also makes scales.
    const name = nameOf(device, "productName") ?? "";
    return /label/i.test(name) ? { modelId: name, fault: "unsupported_model" } : null;
  },

  recognise({ title }) {
    if (!/^dymo/i.test(title)) return null;
    // A name that merely begins like a listed one is another model, which may speak another protocol.
    const name = squeezed(title.replace(/^(dymo(-costar)?\s+)+|\s(on|@)\s.*|\s\d$/gi, ""));
    const listed = DYMO_MODELS.find((model) => squeezed(model.name) === name);
    const byHost = Object.entries(HOST_NAMES).find(([short]) =>
      new RegExp(`\\bdymolw${short}[\\da-f]{6}`, "i").test(title),
    );
    const modelId = listed?.id ?? byHost?.[1] ?? null;
    return modelId || /label/i.test(title) ? { modelId } : null;
  },

  createDriver(options, find) {
    const model = modelIn(DYMO_MODELS, options.modelId);
    return new AnsweringDriver(options, find, (link) =>
      model.protocol === "lw550"
        ? blockDialect(link, model)
        : byteDialect(link, model, options.connection.type === "tcp"),
    );
  },

  emulate: (setup) => new DymoEmulator(setup),
};
