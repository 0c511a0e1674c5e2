import { collectDefaultMetrics, Counter, Histogram, Registry } from "prom-client";
import type { EventBus } from "./events/bus";

const CHECK_SECONDS = [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.5, 2];

/** What this instance has seen since it started. */
export class Metrics {
  readonly #registry = new Registry();
  #watchingProcess = false;

  readonly authentications = new Counter({
    name: "label_hub_authentications_total",
    help: "Requests by the result of their authentication: ok, or the error code.",
    labelNames: ["result"],
    registers: [this.#registry],
  });

  readonly accessChecks = new Histogram({
    name: "label_hub_access_check_seconds",
    help: "Questions to the access model, by result.",
    labelNames: ["result"],
    buckets: CHECK_SECONDS,
    registers: [this.#registry],
  });

  /** By printer and then by state. */
  readonly endedJobs = new Map<string, Map<string, number>>();

  constructor(events: EventBus) {
    events.subscribe((event, isOwn) => {
      if (!isOwn || event.type !== "job.state_changed") return;
      const states = this.endedJobs.get(event.printerId) ?? new Map<string, number>();
      states.set(event.data.to_state, (states.get(event.data.to_state) ?? 0) + 1);
      this.endedJobs.set(event.printerId, states);
    });
  }

  /** Watching the event loop costs a timer, so it begins with the first scrape. */
  hubWide(): Promise<string> {
    if (!this.#watchingProcess)
      collectDefaultMetrics({ register: this.#registry, eventLoopMonitoringPrecision: 100 });
    this.#watchingProcess = true;
    return this.#registry.metrics();
  }
}
