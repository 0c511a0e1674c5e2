import { onTestFinished, vi } from "vitest";

/** Moves the date ahead for the rest of the test. It goes on ticking, and timers are left alone. */
export function skipSeconds(seconds) {
  if (!vi.isFakeTimers()) {
    vi.useFakeTimers({ toFake: ["Date"], shouldAdvanceTime: true });
    onTestFinished(() => void vi.useRealTimers());
  }
  vi.setSystemTime(Date.now() + seconds * 1000);
}

export const skipDays = (days) => skipSeconds(days * 86_400);
