import type { Driver, DriverOptions } from "../../driver";
import { NO_BYTES, type Port } from "../../transports/port";
import { DirectDriver } from "../direct-driver";
import { Emulator, pictureOf, type PrintedPage } from "./emulator";

/** Slow enough to watch a batch come out. */
const LABEL_MS = 40;
const KEPT_LABELS = 24;

/** The emulator as a USB host sees it: blocks wait until they are read, also across connections. */
export function emulatorPort(emulator: Emulator): Port {
  const unread: Uint8Array[] = [];
  emulator.on("status", (block) => unread.push(block));
  return {
    write: (bytes) => emulator.receive(bytes),
    read: async () => unread.shift() ?? NO_BYTES,
    close: () => Promise.resolve(),
  };
}

/** The virtual printer goes through the same driver and the same bytes as a printer on USB. */
export function createVirtualDriver(options: DriverOptions): Driver {
  const emulator = new Emulator({
    model: options.modelId ?? "",
    medium: options.mediumId,
    clock: options.wiring.clock,
    labelMs: LABEL_MS,
    reportsEarly: false,
    takesNudge: true,
  });
  const port = emulatorPort(emulator);
  const kept: { number: number; printedAt: Date; page: PrintedPage }[] = [];
  emulator.on("printed", (page) => {
    kept.unshift({ number: emulator.pagesPrinted, printedAt: new Date(), page });
    kept.splice(KEPT_LABELS);
  });

  const attached = { reportsEarly: false, open: async () => port };
  return Object.assign(new DirectDriver(async () => attached, options), {
    virtual: {
      load: (mediumId: string | null) => emulator.load(mediumId),
      setCover: (open: boolean) => emulator.setCover(open),
      output: (limit: number) =>
        kept
          .slice(0, limit)
          .map(({ page, ...rest }) => ({ ...rest, mediumId: page.medium.id, label: pictureOf(page) })),
    },
  });
}
