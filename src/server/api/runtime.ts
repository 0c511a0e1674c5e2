import "server-only";
import type { Logger } from "pino";
import type { Wiring } from "@/printer/transports/wiring";
import type { Refusals } from "@/server/core/audit/refusals";
import type { Secrets } from "@/server/core/secrets";
import type { Leases } from "@/server/core/cluster/leases";
import type { Storage } from "@/server/core/database/open";
import type { EventBus } from "@/server/core/events/bus";
import type { Relations } from "@/server/identity/relations/relations";
import type { KeyUsage } from "@/server/identity/key-usage";
import type { KeyVerifier } from "@/server/identity/key-verifier";
import type { Limiter } from "@/server/core/limiter/limiter";
import type { Metrics } from "@/server/core/metrics";
import type { Queue } from "@/server/printing/queue/queue";
import type { Settings } from "@/server/core/settings/settings";

/** What commands at the shell need too. */
export interface Store extends Storage {
  settings: Settings;
  log: Logger;
  metrics: Metrics;
  events: EventBus;
  relations: Relations;
}

/** Everything that is made once. Functions are handed it as `hub`. */
export interface Runtime extends Store {
  leases: Leases;
  secrets: Secrets;
  limiter: Limiter;
  verifier: KeyVerifier;
  usage: KeyUsage;
  refusals: Refusals;
  queue: Queue;
  wiring: Wiring;
}

const RUNTIME = Symbol.for("label-hub.runtime");
const shared: typeof globalThis & { [RUNTIME]?: Runtime } = globalThis;

/** The launcher and Next each load their own copy of this module, so they meet on the global object. */
export function shareRuntime(hub: Runtime): void {
  shared[RUNTIME] = hub;
}

export function sharedRuntime(): Runtime {
  const hub = shared[RUNTIME];
  if (!hub)
    throw new Error("Start the hub with `label-hub serve` or `npm start`, not with Next's own command.");
  return hub;
}
