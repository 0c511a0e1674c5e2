import type { Inputs, Outputs } from "../api";
import { numberOrNull } from "../ui/fields";
import type { Key } from "./key-badges";

export type KeyDefaults = Outputs["settings"]["read"]["key_defaults"];

const DAY_MS = 86_400_000;

const dayOf = (time: number): string =>
  new Date(time - new Date(time).getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
const listOf = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean);
const textOf = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));

/** What the key form shows, for a key or else for the organization's defaults. */
export function valuesOf(key: Key | undefined, defaults: KeyDefaults | undefined) {
  const limits = key ?? defaults;
  const expiry = key
    ? key.expires_at && Date.parse(key.expires_at)
    : defaults?.expires_days && Date.now() + defaults.expires_days * DAY_MS;
  return {
    name: key?.name ?? "",
    kind: key?.kind ?? "secret",
    scopes: key?.scopes ?? ["print"],
    printers: key?.allowed_printer_ids ?? [],
    expires: expiry ? dayOf(expiry) : "",
    ips: key?.allowed_ips.join("\n") ?? "",
    origins: key?.allowed_origins.join("\n") ?? "",
    stores: key?.allowed_store_ids.join("\n") ?? "",
    prints: String(limits?.rate_limit_per_minute ?? ""),
    requests: String(limits?.request_limit?.count ?? ""),
    window: String(limits?.request_limit?.window_seconds ?? 60),
    quota: String(limits?.daily_label_quota ?? ""),
    notes: key?.notes ?? "",
    metadata: Object.entries(key?.metadata ?? {})
      .map(([name, value]) => `${name}: ${textOf(value)}`)
      .join("\n"),
  };
}

export type KeyValues = ReturnType<typeof valuesOf>;

/** Only what was changed, so that the rest stays exactly as it is, or takes its default. */
export function changesOf(
  values: KeyValues,
  initial: KeyValues,
): Omit<Inputs["keys"]["update"], "id" | "enabled"> {
  const changed = (...names: (keyof KeyValues)[]): boolean =>
    names.some((name) => String(values[name]) !== String(initial[name]));
  const count = numberOrNull(values.requests);
  const pairs = values.metadata
    .split("\n")
    .filter((line) => line.trim())
    .map((line) => line.split(/:(.*)/));
  return {
    ...(changed("name") && { name: values.name }),
    ...(changed("scopes") && { scopes: values.scopes }),
    ...(changed("printers") && { allowed_printer_ids: values.printers }),
    ...(changed("expires") && {
      expires_at: values.expires ? new Date(`${values.expires}T23:59:59`).toISOString() : null,
    }),
    ...(changed("ips") && { allowed_ips: listOf(values.ips) }),
    ...(changed("origins") && values.kind === "publishable" && { allowed_origins: listOf(values.origins) }),
    ...(changed("stores") && { allowed_store_ids: listOf(values.stores) }),
    ...(changed("prints") && { rate_limit_per_minute: numberOrNull(values.prints) }),
    ...(changed("requests", "window") && {
      request_limit: count === null ? null : { count, window_seconds: Number(values.window) },
    }),
    ...(changed("quota") && { daily_label_quota: numberOrNull(values.quota) }),
    ...(changed("notes") && { notes: values.notes || null }),
    ...(changed("metadata") && {
      metadata: Object.fromEntries(pairs.map(([name = "", value = ""]) => [name.trim(), value.trim()])),
    }),
  };
}
