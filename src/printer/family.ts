import type { Description } from "./description";
import type { Driver, DriverOptions } from "./driver";
import type { Emulator, EmulatorSetup } from "./emulation/emulator";
import type { Fault } from "./faults";
import type { Model } from "./model";
import type { StreamReader } from "./stream";
import type { Attached } from "./transports/port";
import type { UsbDevice } from "./transports/usb";

export interface FoundUsbPrinter {
  /** With the fault `unsupported_model`: what the device calls itself. */
  modelId: string;
  serial: string | null;
  fault: Fault | null;
}

export interface Recognised {
  /** Null: a label printer of this make that the hub cannot drive. */
  modelId: string | null;
  /** It may be another model that takes the same bytes. */
  guessed?: true;
}

/** A make of printer. Each lives in its own folder and is listed in `families.ts`. */
export interface Family {
  make: string;
  models: readonly Model[];
  /** All its models take the same question, so a printer that is not the configured model can say what it is. */
  oneProtocol: boolean;
  /** Where it knows better than `FAULTS`. */
  remedies: Partial<Record<Fault, string>>;
  /** The fault of one that shows up as a disk, if not `disk_mode`. */
  asDisk?: Fault;
  /** Null unless the device is one of its label printers. */
  onUsb(device: UsbDevice): Omit<FoundUsbPrinter, "serial"> | null;
  /** Null unless one of its label printers describes itself so. */
  recognise(description: Description): Recognised | null;
  /** `find` leads only to a printer of this make, and throws the fault of one that is not there. */
  createDriver(options: DriverOptions, find: () => Promise<Attached>): Driver;
  emulate(setup: EmulatorSetup): Emulator;
  /** Present where the hub can decode jobs in the make's own language, for a raw port. */
  readStream?: StreamReader;
}
