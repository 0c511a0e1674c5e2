import { LRUCache } from "lru-cache";

const DAY_MS = 86_400_000;

/** These count wherever they stand. Release 0.1 knew no others, and printed every other letter as it is. */
const ANYWHERE = /(YYYY|YY|M{1,4}|DD?|d{3,4}|HH|mm)/;
/** The others count only in a word that has nothing else, but for the T and Z of ISO 8601. */
const IN_WORD = /^(?:YY|YYYY|yy|yyyy|M{1,4}|m{2,4}|DD?|d{1,4}|E{3,4}|HH?|hh?|ss|WW?|ww?|[AaTZ])$/;
const SAME_AS: Record<string, string> = {
  ...{ yyyy: "YYYY", yy: "YY", mmmm: "MMMM", mmm: "MMM", dd: "DD", d: "D" },
  ...{ EEEE: "dddd", EEE: "ddd", ww: "WW", w: "W" },
};
const DAY = /^(DD?|dd?)$/;
const HOUR = /^(HH?|hh?)$/;

/** A token, or text that prints as it is. */
interface Piece {
  text: string;
  token: boolean;
}

const runsOf = (word: string): string[] => word.match(/(.)\1*/gu) ?? [];

/** A single letter is as likely a word, as in `HH:mm h`. It is a token only where the format lacks it. */
function countsIn(words: string[]): (run: string) => boolean {
  const runs = words.map(runsOf).flatMap((all) => (all.every((run) => IN_WORD.test(run)) ? all : []));
  const has = (token: RegExp): boolean => runs.some((run) => token.test(run));
  const alone = words.length === 1 && runs.length === 1;
  const h = !has(/^HH?$/) && (alone || has(/^(mm|A|a)$/));
  const halfOfDay = has(/^hh$/) || (h && has(/^h$/));
  const week = !has(/^(M+|DD?|dd|HH|WW|ww)$/);
  const single: Record<string, boolean> = {
    ...{ h, H: !has(/^(HH|hh)$/) && (alone || has(/^mm$/)), A: halfOfDay, a: halfOfDay },
    ...{ d: !has(/^(DD?|dd)$/) && (alone || has(/^(M+|mm+)$/)), W: week, w: week, T: false, Z: false },
  };
  return (run) => IN_WORD.test(run) && (single[run] ?? true);
}

function piecesOf(format: string): Piece[] {
  const parts = format.split(/(\[[^\]]*\]|\p{sc=Latin}+)/u);
  const counts = countsIn(parts.filter((part, at) => at % 2 && !part.startsWith("[")));
  return parts.flatMap((text, at) => {
    if (at % 2 === 0) return { text, token: false };
    if (text.startsWith("[")) return { text: text.slice(1, -1), token: false };
    // As in `DD.MM. [Week] W`.
    if (/^w$/i.test(text) && parts[at - 2]?.startsWith("[") && !parts[at - 1]?.trim())
      return { text, token: true };
    const runs = runsOf(text);
    return runs.every((run) => counts(run) || /^[TZWh]$/.test(run))
      ? runs.map((run) => ({ text: run, token: counts(run) }))
      : text.split(ANYWHERE).map((part, index) => ({ text: part, token: index % 2 === 1 }));
  });
}

const formatters = new LRUCache<string, Intl.DateTimeFormat>({ max: 100 });

function formatterFor(locale: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  const key = JSON.stringify([locale, options]);
  const formatter =
    formatters.get(key) ??
    new Intl.DateTimeFormat(locale, { ...options, timeZone: "UTC", calendar: "gregory" });
  formatters.set(key, formatter);
  return formatter;
}

function partOf(date: Date, locale: string, type: string, options: Intl.DateTimeFormatOptions): string {
  const parts = formatterFor(locale, options).formatToParts(date);
  return parts.find((part) => part.type === type)?.value ?? "";
}

/** Beside a day, many languages inflect the month: Polish has `grudzień`, but `21 grudnia`. */
function monthName(date: Date, locale: string, month: "long" | "short", besideDay: boolean): string {
  const plain = formatterFor(locale, { month }).format(date);
  const isAbbreviated = plain !== formatterFor(locale, { month: "long" }).format(date);
  if (!besideDay || isAbbreviated) return plain;
  const inflected = partOf(date, locale, "month", { month: "long", day: "numeric" });
  // A number or a preposition, as in Catalan's `de desembre`, is the format's to write.
  return /^[\p{L}\p{M}]+$/u.test(inflected) && inflected.toLowerCase() !== plain.toLowerCase()
    ? inflected
    : plain;
}

/** An ISO week starts on Monday, and belongs to the year that its Thursday is in. */
function weekOf(date: Date): { year: number; week: number } {
  const thursday = new Date(date.getTime() + (3 - ((date.getUTCDay() + 6) % 7)) * DAY_MS);
  const newYear = new Date(thursday).setUTCMonth(0, 1);
  return {
    year: thursday.getUTCFullYear(),
    week: Math.floor((thursday.getTime() - newYear) / DAY_MS / 7) + 1,
  };
}

/** Spreadsheets write `mm` for both, so its neighbours tell a month from minutes. */
function meaningOf(token: string, before = "", after = ""): string {
  const inTime = HOUR.test(before) || after === "ss";
  const inDate = [before, after].some((one) => /^(dd?|yy|yyyy)$/.test(one));
  return token === "mm" && inDate && !inTime ? "MM" : (SAME_AS[token] ?? token);
}

export function formatDate(date: Date, format: string, locale = "en"): string {
  const pieces = piecesOf(format);
  const written = pieces.flatMap(({ text, token }) => (token ? text : []));
  const tokens = written.map((token, at) => meaningOf(token, written[at - 1], written[at + 1]));
  const byWeek = tokens.some((one) => /^W/.test(one)) && !tokens.some((one) => /^[MD]/.test(one));
  const { year, week } = weekOf(date);
  const numbers: Record<string, number> = {
    ...{ Y: byWeek ? year : date.getUTCFullYear(), M: date.getUTCMonth() + 1, W: week, D: date.getUTCDate() },
    ...{ H: date.getUTCHours(), h: date.getUTCHours() % 12 || 12 },
    ...{ m: date.getUTCMinutes(), s: date.getUTCSeconds() },
  };

  function print(at: number): string {
    const token = tokens[at] ?? "";
    const width = token.length === 4 ? "long" : "short";
    if (token.startsWith("ddd")) return formatterFor(locale, { weekday: width }).format(date);
    if (token.startsWith("MMM"))
      return monthName(date, locale, width, DAY.test(tokens[at - 1] ?? "") || DAY.test(tokens[at + 1] ?? ""));
    if (token === "A" || token === "a") {
      const half = partOf(date, locale, "dayPeriod", { hour: "numeric", hour12: true });
      return token === "A" ? half.toLocaleUpperCase(locale) : half.toLocaleLowerCase(locale);
    }
    const number = numbers[token.charAt(0)] ?? 0;
    return String(token === "YY" ? number % 100 : number).padStart(token.length, "0");
  }

  let next = 0;
  return pieces.map(({ text, token }) => (token ? print(next++) : text)).join("");
}
