import "server-only";
import type { Printing } from "@/server/printing/printing";

const RUNTIME = Symbol.for("label-hub.runtime");
const shared: typeof globalThis & { [RUNTIME]?: Printing } = globalThis;

/** The launcher and Next each load their own copy of this module, so they meet on the global object. */
export function shareRuntime(hub: Printing): void {
  shared[RUNTIME] = hub;
}

export function sharedRuntime(): Printing {
  const hub = shared[RUNTIME];
  if (!hub)
    throw new Error("Start the hub with `label-hub serve` or `npm start`, not with Next's own command.");
  return hub;
}
