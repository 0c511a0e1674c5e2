import type { VirtualPrinter } from "@/printer/driver";
import type { Wiring } from "@/printer/transports/wiring";
import type { Printer } from "@/server/core/database/generated/client";
import type { Ask } from "@/server/core/events/bus";
import type { Identity } from "@/server/identity/identity";

/** What a request can ask of the printers' workers. A new job needs no call: its event wakes them. */
export interface Workers {
  /** Asks the printer now, and answers with its row. While it prints, its status is current anyway. */
  refresh(id: string): Promise<Printer>;
  /** False if no worker answered in time. */
  ask(id: string, ask: Ask): Promise<boolean>;
  lookedAt(id: string): Date | undefined;
  virtual(id: string): VirtualPrinter | undefined;
  isWorking(id: string): boolean;
}

/** The ports that this instance has open beside the console's. */
export interface Listeners {
  ipp?: { port: number; announced: boolean; loopbackOnly: boolean };
  /** Opens and closes raw ports to match the bindings, and answers with those that are open. */
  rawPorts(): Promise<number[]>;
}

export interface Printing extends Identity {
  listeners?: Listeners;
  queue: Workers;
  wiring: Wiring;
}
