import type { LookupFunction } from "node:net";
import type { Direction, Label } from "@/bitmap/bitmap";
import type { Fault } from "./faults";
import type { UsbBus } from "./transports/usb";

/** A roll, tape or tube as one model prints on it. Lines and dots are at the model's normal resolution. */
export interface Medium {
  id: string;
  name: string;
  form: "continuous" | "die-cut" | "round";
  /** Order numbers printed on the box. */
  parts: readonly string[];
  widthMm: number;
  lengthMm: number | null;
  printDots: number;
  /** Equal on die-cut and round labels. */
  minLines: number;
  maxLines: number;
  /** Fed blank before and after the printed lines. */
  marginDots: number;
  twoColour: boolean;
  highResolution: boolean;
  /** The way text runs on it. */
  direction: Direction;
}

export interface Model {
  id: string;
  dpi: number;
  halfCut: boolean;
  /** The way an image of exactly the printable size is taken to lie. */
  nativeDirection: Direction;
  /** Its maker publishes no protocol reference for it. */
  experimental: boolean;
  media: readonly Medium[];
}

export type Connection =
  | { type: "virtual" }
  | { type: "usb"; serial?: string }
  | { type: "device"; path: string }
  | { type: "tcp"; host: string; port?: number; snmp?: false | { port?: number; community?: string } };

export interface PrinterStatus {
  online: boolean;
  /** The printer itself answered. Otherwise only `online` and `faults` are known. */
  reported: boolean;
  /** Most pressing first. */
  faults: Fault[];
  modelId: string | null;
  mediumId: string | null;
  tapeColour: string | null;
  inkColour: string | null;
  cooling: boolean;
}

export interface CutOptions {
  /** Cut after every label. */
  autoCut: boolean;
  /** Cut through the label but not its backing between labels. */
  halfCut: boolean;
  /** Neither feed nor cut after the last label. */
  chain: boolean;
}

/** Labels that go out as one printer job. The driver asks for each when it is ready for it. */
export interface PrintRun {
  modelId: string;
  mediumId: string;
  cut: CutOptions;
  count: number;
  label(index: number): Promise<Label>;
  /** Called once, just before the first byte. Answering false calls the run off. */
  begin(): Promise<boolean>;
  stopRequested(): boolean;
  /** The next label waits until this resolves. `confirmed`: the printer said so itself. */
  onPrinted(confirmed: boolean): Promise<void>;
  onStatus(status: PrinterStatus): void;
}

export type RunOutcome =
  | { end: "finished" | "stopped" }
  /** Only the labels passed to `onPrinted` came out, so going on from there repeats nothing. */
  | { end: "blocked"; fault: Fault }
  /** Nobody can tell from here what came out. */
  | { end: "in_doubt"; fault: Fault };

/** One printer's connection. Calls must not overlap. */
export interface Driver {
  /** Trouble comes back as faults. `fresh` skips whatever the driver remembers. */
  readStatus(options?: { fresh?: boolean }): Promise<PrinterStatus>;
  print(run: PrintRun): Promise<RunOutcome>;
  close(): Promise<void>;
  /** Present on a virtual printer. */
  readonly virtual?: VirtualPrinter;
}

export interface VirtualLabel {
  /** Counts up from 1. */
  number: number;
  printedAt: Date;
  mediumId: string;
  label: Label;
}

export interface VirtualPrinter {
  load(mediumId: string | null): void;
  setCover(open: boolean): void;
  /** Newest first. */
  output(limit: number): VirtualLabel[];
}

/** Milliseconds. */
export interface Timing {
  /** For the answer to one status request on USB. */
  statusReply: number;
  /** For the answer to one SNMP request. */
  snmpReply: number;
  connect: number;
  /** Without a byte accepted or a word from the printer. */
  stall: number;
  /** For a network printer to show that it took up a label. */
  printStart: number;
}

export const DEFAULT_TIMING: Timing = {
  statusReply: 5_000,
  snmpReply: 600,
  connect: 3_000,
  stall: 45_000,
  printStart: 5_000,
};

export interface DriverOptions {
  connection: Connection;
  /** What was configured or last seen. It settles what the printer's own report leaves open. */
  modelId: string | null;
  mediumId: string | null;
  usb: UsbBus;
  timing: Timing;
  /** Resolves a network printer's name, where the system's answer is not to be taken as it is. */
  lookup?: LookupFunction;
}

export interface FoundUsbPrinter {
  modelId: string;
  serial: string | null;
  fault: Fault | null;
}

/** A make of printer. Each lives in its own folder and is listed in `families.ts`. */
export interface Family {
  models: readonly Model[];
  createDriver(options: DriverOptions): Driver;
  findUsbPrinters(usb: UsbBus): Promise<FoundUsbPrinter[]>;
}

/** The status of a printer that says nothing itself. It counts as online unless a fault is given. */
export function unreportedStatus(fault?: Fault): PrinterStatus {
  return {
    online: !fault,
    reported: false,
    faults: fault ? [fault] : [],
    modelId: null,
    mediumId: null,
    tapeColour: null,
    inkColour: null,
    cooling: false,
  };
}
