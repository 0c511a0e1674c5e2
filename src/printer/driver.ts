import type { Label } from "@/bitmap/bitmap";
import type { Fault } from "./faults";
import type { Tuning } from "./model";
import type { Wiring } from "./transports/wiring";

export type Connection =
  | { type: "virtual" }
  | { type: "usb"; serial?: string }
  | { type: "device"; path: string }
  | { type: "tcp"; host: string; port?: number; snmp?: false | { port?: number; community?: string } };

/** What a printer has shown that it can do. It is stored, since silence means more from such a printer. */
export interface Learnt {
  /** It answers when asked for its status. */
  reports: boolean;
  /** Its page counter has been seen to move. */
  counts: boolean;
}

export interface PrinterStatus {
  online: boolean;
  /** The printer itself answered. Otherwise only `online` and `faults` are known. */
  reported: boolean;
  /** Most pressing first. */
  faults: Fault[];
  modelId: string | null;
  /** Null: it holds none that we know. Left out: it cannot tell, and the roll is the one in its settings. */
  mediumId?: string | null;
  /** On the roll, where the printer counts them. */
  labelsLeft?: number;
  tapeColour: string | null;
  inkColour: string | null;
  cooling: boolean;
  /** The loaded tape is of a kind that takes no high resolution, although its medium does. */
  coarseTape?: boolean;
  learnt?: Learnt;
}

export interface CutOptions {
  /** Cut between labels. */
  autoCut: boolean;
  /** After every so many. Left out: each. */
  every?: number;
  /** Cut through the label but not its backing between labels. */
  halfCut: boolean;
  /** Neither feed nor cut after the last label. */
  chain: boolean;
}

/** Millimetres by which to move the print. With a label's leading edge at the top: to the right, and down. */
export interface Nudge {
  across: number;
  along: number;
}

/** Labels that go out as one printer job. The driver asks for each while the one before it prints. */
export interface PrintRun {
  modelId: string;
  mediumId: string;
  cut: CutOptions;
  nudge?: Nudge;
  tuning?: Tuning;
  count: number;
  /** A label of an earlier run may still be in the printer, and must not be taken for one of these. */
  afterDoubt: boolean;
  label(index: number): Promise<Label>;
  /** Called once, just before the first byte. Answering false calls the run off. */
  begin(): Promise<boolean>;
  stopRequested(): boolean;
  /** The next label waits until this resolves. `confirmed`: the printer said so itself. */
  onPrinted(confirmed: boolean): Promise<void>;
  /**
   * The printer calls the label done while it still moves, and wants the next, which waits until this resolves.
   * `onPrinted` follows, unless a fault spoils the label after all.
   */
  onLeaving(): Promise<void>;
  /**
   * The label is sent, a fault holds it in the printer, and it will print once that is cleared. So it must not be sent
   * again. Called over and over while the fault lasts; answering false ends the run as `held`.
   */
  onHeld(): Promise<boolean>;
  onStatus(status: PrinterStatus): void;
}

export type RunOutcome =
  | { end: "finished" | "stopped" }
  /** Only the labels passed to `onPrinted` came out, and the printer keeps none. Going on from there repeats nothing. */
  | { end: "blocked"; fault: Fault }
  /** The next label is in the printer, and is likely to come out unseen once the fault is cleared. */
  | { end: "held"; fault: Fault }
  /** Nobody can tell from here what came out. */
  | { end: "in_doubt"; fault: Fault };

/** One printer's connection. Calls must not overlap. */
export interface Driver {
  /** Trouble comes back as faults. `fresh` skips whatever the driver remembers. */
  readStatus(options?: { fresh?: boolean }): Promise<PrinterStatus>;
  print(run: PrintRun): Promise<RunOutcome>;
  /** Lets go of the printer until the next call. */
  close(): Promise<void>;
  /** Present where the status comes over the connection that prints: where that leads, the same for all drivers of one device. */
  socket?(): Promise<string | undefined>;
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
export const TIMING = {
  /** For the answer to one status request on USB. */
  statusReply: 5_000,
  /** For a printer that has answered before to answer again. */
  silence: 60_000,
  /** Without a byte accepted or a word from the printer, on top of the time that the label needs. */
  stall: 45_000,
  /** For a network printer to show that it took up a label. */
  printStart: 5_000,
  /** A printer that has done nothing for this long, with no fault, keeps no label back. */
  rest: 10_000,
};

export interface DriverOptions {
  connection: Connection;
  /** What was configured or last seen. It settles what the printer's own report leaves open. */
  modelId: string | null;
  mediumId: string | null;
  learnt?: Learnt;
  wiring: Wiring;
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

/** How long a printer may take over labels of this estimate without a sign of life. */
export function patienceFor(printMs: number): number {
  return TIMING.stall + 3 * printMs;
}

/** How many of its last labels a virtual printer can show. */
export const KEPT_LABELS = 24;
