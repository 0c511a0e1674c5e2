import { LRUCache } from "lru-cache";
import type { DateUnit } from "./placeholders";

const pad = (number: number, digits = 2): string => String(number).padStart(digits, "0");

/** What a clock and a calendar in the hub's time zone show, such as `2030-01-31T12:00`. */
export function wallClock(moment = new Date()): string {
  return new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

/** Counts on the calendar, as UTC, so summer time shifts nothing. A month after 31 January is February's end. */
export function shifted(clock: string, amount: number, unit: DateUnit): Date {
  const date = new Date(`${clock}Z`);
  const day = date.getUTCDate();
  if (unit === "d" || unit === "w") {
    date.setUTCDate(day + amount * (unit === "w" ? 7 : 1));
  } else {
    date.setUTCMonth(date.getUTCMonth() + amount * (unit === "y" ? 12 : 1) + 1, 0);
    date.setUTCDate(Math.min(day, date.getUTCDate()));
  }
  return date;
}

const NAMED: Record<string, Intl.DateTimeFormatOptions> = {
  MMMM: { month: "long" },
  MMM: { month: "short" },
  dddd: { weekday: "long" },
  ddd: { weekday: "short" },
};

const formatters = new LRUCache<string, Intl.DateTimeFormat>({ max: 50 });

function nameOf(date: Date, token: string, locale: string): string {
  const key = `${locale} ${token}`;
  const formatter =
    formatters.get(key) ??
    new Intl.DateTimeFormat(locale, { ...NAMED[token], timeZone: "UTC", calendar: "gregory" });
  formatters.set(key, formatter);
  return formatter.format(date);
}

export function formatDate(date: Date, format: string, locale = "en"): string {
  const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
  const numbers: Record<string, string> = {
    ...{ YYYY: pad(year, 4), YY: pad(year % 100), MM: pad(month), M: String(month) },
    ...{ DD: pad(day), D: String(day), HH: pad(date.getUTCHours()), mm: pad(date.getUTCMinutes()) },
  };
  return format.replace(
    /\[([^\]]*)\]|YYYY|YY|M{1,4}|DD?|d{3,4}|HH|mm/g,
    (token, literal?: string) => literal ?? numbers[token] ?? nameOf(date, token, locale),
  );
}

/** Every name that a date can hold in this language. */
export function dateWords(locale: string): string {
  const days = Array.from({ length: 12 }, (_, index) => new Date(Date.UTC(2030, 0, 1 + index * 31)));
  return days.map((day) => formatDate(day, "MMMM MMM dddd ddd", locale)).join(" ");
}

export function isLocale(text: string): boolean {
  try {
    return Intl.DateTimeFormat.supportedLocalesOf(text).length > 0;
  } catch {
    return false;
  }
}
