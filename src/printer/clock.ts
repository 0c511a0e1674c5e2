/** Time as drivers, emulators and the queue see it. A simulation brings its own. */
export interface Clock {
  /** Milliseconds. It never goes back. */
  now(): number;
  /** Resolves after `ms`, or once `sooner` has. */
  wait(ms: number, sooner?: Promise<unknown>): Promise<void>;
}

export const systemClock: Clock = {
  now: () => performance.now(),
  wait: (ms, sooner) =>
    new Promise((resolve) => {
      const timer = setTimeout(resolve, ms);
      void sooner?.then(() => resolve(clearTimeout(timer)));
    }),
};
