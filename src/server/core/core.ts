import type { Logger } from "pino";
import type { Leases } from "./cluster/leases";
import type { Storage } from "./database/open";
import type { EventBus } from "./events/bus";
import type { Limiter } from "./limiter/limiter";
import type { Metrics } from "./metrics";
import type { Secrets } from "./secrets";
import type { Settings } from "./settings/settings";

/** The lowest floor's part of what is made once, in `start.ts`. Functions are handed it as `hub`. */
export interface Core extends Storage {
  settings: Settings;
  log: Logger;
  metrics: Metrics;
  events: EventBus;
  leases: Leases;
  limiter: Limiter;
  secrets: Secrets;
}
