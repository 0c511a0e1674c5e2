import { type ReactNode, useSyncExternalStore } from "react";

const UNITS = [
  ["year", 365 * 86_400],
  ["month", 30 * 86_400],
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
] as const;

const TICK_MS = 10_000;
const relative = new Intl.RelativeTimeFormat("en", { numeric: "auto" });

function everyTick(tick: () => void): () => void {
  const timer = setInterval(tick, TICK_MS);
  return () => clearInterval(timer);
}

export function fullTime(iso: string): string {
  return new Date(iso).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
}

/** "3 minutes ago", kept current. */
export function When({ iso }: { iso: string }): ReactNode {
  const now = useSyncExternalStore(everyTick, () => Math.floor(Date.now() / TICK_MS) * TICK_MS);
  const seconds = (Date.parse(iso) - now) / 1000;
  const unit = UNITS.find(([, size]) => Math.abs(seconds) >= size);
  return (
    <time dateTime={iso} title={fullTime(iso)}>
      {unit ? relative.format(Math.round(seconds / unit[1]), unit[0]) : "just now"}
    </time>
  );
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** `api_key.created` becomes "API key created". */
export function inWords(code: string): string {
  const words = code
    .replace(/[._]/g, " ")
    .replace(/\bapi\b/, "API")
    .replace(/\bips\b/, "addresses");
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function slugOf(name: string, fallback: string): string {
  const plain = name.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return (
    plain
      .replace(/[^a-z0-9]+/g, "-")
      .slice(0, 60)
      .replace(/^-|-$/g, "") || fallback
  );
}
