import type { Logger } from "pino";
import { systemClock } from "@/printer/clock";

export interface Repeating {
  /** Runs the work now, or again as soon as the current run has ended. */
  wake(): void;
  /** Whether the last run threw. */
  isFailing(): boolean;
  /** Resolves once the current run has ended. */
  stop(): Promise<void>;
}

/** Runs `work` at once, and again after each pause. It may answer with the length of its next pause. */
export function repeat(
  log: Logger,
  pauseMs: number,
  work: () => Promise<number | void>,
  clock = systemClock,
): Repeating {
  const state = { stopped: false, woken: false, failing: false };
  let endPause: (() => void) | undefined;

  async function loop(): Promise<void> {
    while (!state.stopped) {
      state.woken = false;
      let pause = pauseMs;
      try {
        pause = (await work()) ?? pauseMs;
        state.failing = false;
      } catch (err) {
        if (!state.failing) log.error({ err }, "Background work failed and will be tried again");
        state.failing = true;
      }
      if (state.woken) continue;
      await clock.wait(pause, new Promise<void>((resolve) => (endPause = resolve)));
    }
  }

  function wake(): void {
    state.woken = true;
    endPause?.();
  }
  // The caller gets its handle before the first run can ask for it.
  const ended = Promise.resolve().then(loop);
  return {
    wake,
    isFailing: () => state.failing,
    stop() {
      state.stopped = true;
      wake();
      return ended;
    },
  };
}
