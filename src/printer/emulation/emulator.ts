import type { Label } from "@/bitmap/bitmap";
import type { Clock } from "../clock";
import type { Medium, Model } from "../model";
import { NO_BYTES, type Port } from "../transports/port";

export type Way = "usb" | "network";

export interface Printed {
  medium: Medium;
  /** The printable area, decoded from the bytes. */
  picture(): Label;
}

export interface EmulatorEvents<Page extends Printed = Printed> {
  /** A page has arrived, and is not yet begun. */
  page: [];
  /** A label starts. A fault caused by a listener strikes in mid-label. */
  printing: [];
  printed: [Page];
  refused: [reason: string];
  /** Bytes for the host. */
  status: [Uint8Array];
  power: [on: boolean];
}

export interface EmulatorSetup {
  model: string;
  medium: string | null;
  clock?: Clock;
  /** How long a label takes. */
  labelMs?: number;
}

export interface Listener {
  port: number;
  close(): Promise<void>;
}

/** A printer in software: it takes the real byte stream, prints labels and can be made to fail. */
export interface Emulator {
  readonly model: Model;
  readonly mediumId: string | null;
  readonly pagesPrinted: number;
  /** Resolves once the bytes are taken, which waits while the printer is full. */
  receive(bytes: Uint8Array, way?: Way): Promise<void>;
  /** A network connection has ended, and all that came over it has been taken. */
  hangUp(): void;
  /** Loads a roll with so many labels on it, or takes the roll out. */
  load(mediumId: string | null, labels?: number): void;
  setCover(open: boolean): void;
  setPower(on: boolean): void;
  /** Present on a make that has them. */
  setRibbon?(loaded: boolean): void;
  setPaused?(paused: boolean): void;
  /** Makes the loaded roll another maker's, which a model that reads tags refuses. */
  removeTag?(): void;
  listenOnSnmp?(host: string, port: number): Promise<Listener>;
  on(event: "printed", listener: (page: Printed) => void): unknown;
  on(event: "refused", listener: (reason: string) => void): unknown;
  on(event: "status", listener: (bytes: Uint8Array) => void): unknown;
  on(event: "power", listener: (on: boolean) => void): unknown;
}

/** The emulator as a USB host sees it: answers wait until they are read, also across connections. */
export function emulatorPort(emulator: Emulator): Port {
  const unread: Uint8Array[] = [];
  emulator.on("status", (bytes) => unread.push(bytes));
  return {
    write: (bytes) => emulator.receive(bytes),
    read: async () => unread.shift() ?? NO_BYTES,
    close: () => Promise.resolve(),
  };
}
