import { LRUCache } from "lru-cache";

const DAY_MS = 24 * 60 * 60_000;

const formatters = new LRUCache<string, Intl.DateTimeFormat>({
  max: 100,
  memoMethod: (timeZone) => new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" }),
});

/** A name of the IANA database. A bare offset knows no summer time, and only some versions of Node take one. */
export function isTimeZone(text: string): boolean {
  try {
    return /^[A-Z]/i.test(text) && Boolean(formatters.memo(text));
  } catch {
    return false;
  }
}

/** That of the process, or of the browser. */
export function ownTimeZone(): string {
  const { timeZone = "" } = new Intl.DateTimeFormat().resolvedOptions();
  return isTimeZone(timeZone) ? timeZone : "UTC";
}

/** Such as `-08:00`. */
export function offsetIn(zone: string, moment: Date): string {
  return /[+-]\d\d:\d\d/.exec(formatters.memo(zone).format(moment))?.[0] ?? "+00:00";
}

/** What a clock and a calendar show there, such as `2030-01-31T12:00:00`. */
export function clockIn(zone: string, moment: Date): string {
  const behind = Date.parse(`1970-01-01T00:00${offsetIn(zone, moment)}`);
  return new Date(moment.getTime() - behind).toISOString().slice(0, 19);
}

export function todayIn(zone: string, moment = new Date()): string {
  return clockIn(zone, moment).slice(0, 10);
}

/** Oldest first, and today last. */
export function lastDaysIn(zone: string, count: number): string[] {
  const today = Date.parse(todayIn(zone));
  return Array.from({ length: count }, (_, at) =>
    todayIn("UTC", new Date(today + (at + 1 - count) * DAY_MS)),
  );
}

/** The first moment of tomorrow. The clocks may change before it, or at it. */
export function midnightIn(zone: string, moment = new Date()): Date {
  const tomorrow = todayIn("UTC", new Date(Date.parse(todayIn(zone, moment)) + DAY_MS));
  const by = (at: Date): Date => new Date(`${tomorrow}T00:00${offsetIn(zone, at)}`);
  const guess = by(moment);
  return todayIn(zone, by(guess)) === tomorrow ? by(guess) : guess;
}
