import { AnsweringDriver } from "../answering/driver";
import type { Description } from "../description";
import type { Family, Recognised } from "../family";
import { nameOf } from "../transports/usb";
import { zpl } from "./dialect";
import { ZebraEmulator } from "./emulator/emulator";
import { ZEBRA_MODELS } from "./models";

export const ZEBRA_VENDOR_ID = 0x0a5f;

/** Card printers, and those that speak only EPL or CPCL. The 2844-Z and the 2824 Plus speak ZPL. */
const WITHOUT_ZPL = /\b(EPL|CPCL|card|ZC\d{3}|ZXP|ZP ?505)|LP ?28[24]4(?!-?Z| Plus)/i;
/** As Zebra names its label printers. "Zebra" alone could be the name of a room. */
const ZEBRA_NAME = /^ZTC\b|^Zebra Tech|^Zebra\b.*\b(ZTC|ZPL|Z[A-Z] ?\d{3}|G[CKTX]\d{3}|T?LP ?28)/i;

function recognise({ title, commands }: Description): Recognised | null {
  const claimsZpl = /\bZPL/i.test(commands);
  if (!claimsZpl && !ZEBRA_NAME.test(title)) return null;
  if (!claimsZpl && (commands || WITHOUT_ZPL.test(title))) return { modelId: null };
  // Where the name has no resolution, the G series has it in its number: GX420, GX430.
  const dpi =
    /(\d{3}) ?dpi/i.exec(title)?.[1]?.replace(/^200$/, "203") ?? (/\bG[CKTX]430/i.test(title) ? "300" : null);
  if (!dpi) return { modelId: "ZPL-203", guessed: true };
  return { modelId: ZEBRA_MODELS.find((model) => model.dpi === Number(dpi))?.id ?? null };
}

export const zebra: Family = {
  make: "Zebra",
  models: ZEBRA_MODELS,
  oneProtocol: true,
  remedies: {
    printer_cover_open: "The print head is open. Close it.",
    printer_silent:
      "The printer is connected but does not say how it is. Look whether it is open or out of labels or ribbon, and whether another program is printing.",
    printer_jam: "The cutter or the feed is jammed. Clear it, and press the pause button.",
    nothing_printed:
      "The printer took the label, but its counter did not move. It was cancelled at the printer, or the printer's language is not set to ZPL.",
    unsupported_model: "The hub drives printers that speak ZPL at 203 or 300 dpi, and this is none.",
  },

  onUsb(device) {
    if (device.vendorId !== ZEBRA_VENDOR_ID) return null;
    const name = nameOf(device, "productName") ?? `Zebra ${device.productId.toString(16)}`;
    const modelId = recognise({ title: `ZTC ${name}`, commands: "" })?.modelId;
    return modelId ? { modelId, fault: null } : { modelId: name, fault: "unsupported_model" };
  },

  recognise,
  createDriver: (options, find) => new AnsweringDriver(options, find, zpl),
  emulate: (setup) => new ZebraEmulator(setup),
};
