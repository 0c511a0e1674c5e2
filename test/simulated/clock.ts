import { setImmediate as turn, setTimeout as sleep } from "node:timers/promises";

/** Turns of the event loop in which work may go on before time does. */
const TURNS = 4;

/**
 * Time that jumps from one timer to the next, so that no outcome depends on how fast the machine is.
 * `msPerTick` holds it to so much for each tick, for tests whose hub also waits for real things.
 */
export class SimulatedClock {
  #time = 0;
  #timers = [];
  #running = false;
  #frozen = 0;

  constructor(
    private readonly msPerTick = Infinity,
    /** The real milliseconds that a tick takes. */
    public tickMs = 1,
  ) {}

  now = () => this.#time;

  wait = (ms, sooner?) =>
    new Promise((resolve) => {
      const timer = { at: this.#time + Math.max(0, ms), resolve };
      this.#timers.splice(this.#timers.findLastIndex(({ at }) => at <= timer.at) + 1, 0, timer);
      sooner?.then(() =>
        resolve((this.#timers = this.#timers.filter((other) => other !== timer)) && undefined),
      );
      if (!this.#running) void this.#run();
    });

  /** Time stands still during `work`. */
  async frozen(work) {
    this.#frozen++;
    return work().finally(() => this.#frozen--);
  }

  /** Nothing that waits on it goes on. */
  halt() {
    this.#frozen = Infinity;
  }

  async #run() {
    this.#running = true;
    for (let allowed = this.msPerTick; this.#frozen < Infinity;) {
      for (let turns = 0; turns < TURNS; turns++) await turn();
      const [next] = this.#timers;
      if (!next) break;
      if (this.#frozen) continue;
      const step = Math.min(allowed, next.at - this.#time);
      [this.#time, allowed] = [step < allowed ? next.at : this.#time + step, allowed - step];
      if (allowed > 0) this.#timers.shift().resolve();
      else allowed = await sleep(this.tickMs, this.msPerTick);
    }
    this.#running = false;
  }
}
