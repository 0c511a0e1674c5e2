import { clockIn, offsetIn } from "@/calendar/zones";
import { formatDate } from "./date-format";
import type { DateUnit } from "./placeholders";

/**
 * What a clock and a calendar in the hub's time zone show, such as `2030-01-31T12:00:00`. In another zone it is
 * `2030-01-31T12:00:00-08:00[America/Los_Angeles]`, as RFC 9557 has it, so that hours can be added later.
 */
export function wallClock(moment = new Date(), zone: string | null = null): string {
  if (zone) return `${clockIn(zone, moment)}${offsetIn(zone, moment)}[${zone}]`;
  return new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
}

/** Counts on the calendar, as UTC, so summer time shifts nothing. A month after 31 January is February's end. */
export function shifted(clock: string, amount: number, unit: DateUnit): Date {
  const [time = "", zone] = clock.split(/[[\]]/);
  const asUtc = (text: string): Date => new Date(`${text.slice(0, 19)}Z`);
  // Hours are those that pass, also on the night that the clocks change.
  if (unit === "h") return asUtc(wallClock(new Date(Date.parse(time) + amount * 3_600_000), zone));
  const date = asUtc(time);
  const day = date.getUTCDate();
  if (unit === "d" || unit === "w") {
    date.setUTCDate(day + amount * (unit === "w" ? 7 : 1));
  } else {
    date.setUTCMonth(date.getUTCMonth() + amount * (unit === "y" ? 12 : 1) + 1, 0);
    date.setUTCDate(Math.min(day, date.getUTCDate()));
  }
  return date;
}

/** Every name that a date can hold in this language. */
export function dateWords(locale: string): string {
  const days = Array.from(
    { length: 12 },
    (_, index) => new Date(Date.UTC(2030, 0, 1 + index * 31, index * 2)),
  );
  return days.map((day) => formatDate(day, "MMMM MMM dddd ddd D MMMM hh A a", locale)).join(" ");
}

export function isLocale(text: string): boolean {
  try {
    return Intl.DateTimeFormat.supportedLocalesOf(text).length > 0;
  } catch {
    return false;
  }
}
