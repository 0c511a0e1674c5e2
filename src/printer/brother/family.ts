import type { Family } from "../family";
import { nameOf } from "../transports/usb";
import { DirectDriver } from "./direct-driver";
import { Emulator } from "./emulator/emulator";
import { BROTHER_MODELS, BROTHER_VENDOR_ID } from "./models";
import { NetworkDriver } from "./network-driver";

/** Brother's label printers have product ids from here on. Its office printers and scanners lie below. */
const FIRST_LABEL_PRINTER_ID = 0x2000;

export const brother: Family = {
  make: "Brother",
  models: BROTHER_MODELS,
  oneProtocol: true,
  asDisk: "editor_lite_mode",
  remedies: {
    nothing_printed:
      "The printer took the label, but its page counter did not move. If its command mode is P-touch Template, set it to Raster.",
    editor_lite_mode:
      "The printer is in Editor Lite mode. Hold the Editor Lite button until its lamp goes out.",
    device_reserved:
      "macOS has given the printer to another program. Quit P-touch Editor, and remove the printer from Printers & Scanners.",
  },

  onUsb(device) {
    const { vendorId, productId } = device;
    if (vendorId !== BROTHER_VENDOR_ID || productId < FIRST_LABEL_PRINTER_ID) return null;
    const model = BROTHER_MODELS.find(({ usbId, editorLiteUsbId }) =>
      [usbId, editorLiteUsbId].includes(productId),
    );
    return {
      modelId: model?.id ?? nameOf(device, "productName") ?? `Brother ${productId.toString(16)}`,
      fault: !model ? "unsupported_model" : productId === model.usbId ? null : "editor_lite_mode",
    };
  },

  recognise({ title }) {
    const name = /^brother\b.*?\b((?:QL|PT|TD|RJ|TJ|VC)-\w+)/i.exec(title)?.[1]?.toUpperCase();
    if (!name) return null;
    // Later units add a "c" to the name: QL-810Wc.
    return { modelId: BROTHER_MODELS.find(({ id }) => [id, `${id}C`].includes(name))?.id ?? null };
  },

  createDriver: (options, find) =>
    options.connection.type === "tcp"
      ? new NetworkDriver(options.connection, options)
      : new DirectDriver(find, options),

  async *readStream(bytes, modelId) {
    yield* (await import("./read-stream")).readStream(bytes, modelId);
  },

  emulate(setup) {
    const emulator = new Emulator({ ...setup, reportsEarly: false, takesNudge: true });
    return Object.assign(emulator, {
      listenOnSnmp: async (host: string, port: number) =>
        (await import("./emulator/network")).listenOnSnmp(emulator, host, port),
    });
  },
};
