import { z } from "zod";
import type { ApiKey } from "@/server/core/database/generated/client";
import { KeyKind } from "@/server/core/database/generated/enums";
import { addressRange } from "@/server/core/network/address";
import { givenTime, id, inDays, isoOf, maker, makerOf, name, strings, time } from "@/server/core/schemas";
import { labelQuota, lifetimeDays, printsPerMinute, requestLimit } from "../policy";
import { KEY_STATUSES, statusOf } from "./admit";

export const WARNING_DAYS = 7;
const UNUSED_DAYS = 30;

const metadata = z.record(z.string().max(64), z.unknown());

const origin = z
  .url({ protocol: /^https?$/, error: "must be an origin such as https://grocy.example.com", abort: true })
  .refine(
    (text) => new URL(text).href === `${new URL(text).origin}/` && !text.includes("*"),
    "must have no path and no *",
  )
  .overwrite((text) => new URL(text).origin);

const editable = {
  name,
  notes: z.string().max(2000).nullable(),
  scopes: z
    .array(z.string().max(64))
    .min(1, "must name at least one")
    .max(100)
    .describe(
      "`read`, `print`, `admin`, a role's name, or permissions such as `jobs:read`, `templates:*` and `*`.",
    ),
  metadata: metadata.refine((value) => JSON.stringify(value).length <= 4096, "must be under 4 KB"),
  allowed_printer_ids: z.array(id).max(500).nullable().describe("Ids or slugs. Empty allows all."),
  allowed_ips: z.array(addressRange).max(100).describe("Addresses and CIDR ranges. Empty allows all."),
  allowed_origins: z.array(origin).max(100).describe("The sites whose pages may use a publishable key."),
  allowed_store_ids: z
    .array(id)
    .max(100)
    .describe("The OpenFGA stores in which `fga:check` and `fga:write` hold."),
  rate_limit_per_minute: printsPerMinute.nullable().describe("Print requests."),
  request_limit: requestLimit.nullable().describe("All calls. Null for none."),
  daily_label_quota: labelQuota.nullable(),
  expires_at: givenTime.nullable(),
  expires_days: lifetimeDays.nullable(),
};

export const newKey = z
  .strictObject(editable)
  .partial()
  .required({ name: true, scopes: true })
  .extend({ kind: z.enum(KeyKind).default("secret") });

export const keyChanges = z
  .strictObject({ ...editable, enabled: z.boolean().nullable() })
  .partial()
  .extend({ id });

export type KeyFields = Omit<z.infer<typeof keyChanges>, "id">;

export const rotation = z.strictObject({
  id,
  grace_seconds: z
    .int()
    .min(0)
    .max(30 * 86_400)
    .default(0)
    .describe("How long the old secret keeps working."),
});

export const apiKey = z
  .object({
    id: z.string(),
    name: z.string(),
    notes: z.string().nullable(),
    kind: z.enum(KeyKind),
    user_id: z.string().nullable().describe("The owner of a personal key."),
    key_prefix: z.string(),
    status: z.enum(KEY_STATUSES),
    enabled: z.boolean(),
    scopes: strings,
    metadata,
    allowed_printer_ids: strings,
    allowed_ips: strings,
    allowed_origins: strings,
    allowed_store_ids: strings,
    made_by: maker,
    rate_limit_per_minute: z.int(),
    request_limit: requestLimit.nullable(),
    daily_label_quota: z.int().nullable(),
    expires_at: time.nullable(),
    expires_soon: z.boolean().describe(`Within ${WARNING_DAYS} days.`),
    unused: z.boolean().describe(`For ${UNUSED_DAYS} days.`),
    use_count: z.number(),
    last_used_at: time.nullable(),
    last_used_ip: z.string().nullable(),
    last_user_agent: z.string().nullable(),
    revoked_at: time.nullable(),
    created_at: time,
  })
  .meta({ id: "ApiKey" });

export type KeyView = z.infer<typeof apiKey>;

export const issuedKey = apiKey.extend({
  key_id: z.string(),
  plaintext: z.string().describe("Shown this once."),
  prefix: z.string(),
});

export type IssuedKey = z.infer<typeof issuedKey>;

export function toApiKey(key: ApiKey): KeyView {
  const status = statusOf(key);
  const { requestLimit: count, requestWindow: window_seconds } = key;
  return {
    id: key.id,
    name: key.name,
    notes: key.notes,
    kind: key.kind,
    user_id: key.ownerId,
    key_prefix: key.prefix,
    status,
    enabled: key.enabled,
    scopes: strings.parse(key.scopes),
    metadata: metadata.parse(key.metadata),
    allowed_printer_ids: strings.parse(key.allowedPrinterIds),
    allowed_ips: strings.parse(key.allowedIps),
    allowed_origins: strings.parse(key.allowedOrigins),
    allowed_store_ids: strings.parse(key.allowedStoreIds ?? []),
    made_by: makerOf(key),
    rate_limit_per_minute: key.rateLimitPerMinute,
    request_limit: count && window_seconds ? { count, window_seconds } : null,
    daily_label_quota: key.dailyLabelQuota,
    expires_at: isoOf(key.expiresAt),
    expires_soon: status === "active" && key.expiresAt !== null && key.expiresAt <= inDays(WARNING_DAYS),
    unused: status === "active" && (key.lastUsedAt ?? key.createdAt) <= inDays(-UNUSED_DAYS),
    use_count: key.useCount,
    last_used_at: isoOf(key.lastUsedAt),
    last_used_ip: key.lastUsedIp,
    last_user_agent: key.lastUserAgent,
    revoked_at: isoOf(key.revokedAt),
    created_at: key.createdAt.toISOString(),
  };
}

export function toIssuedKey(key: ApiKey, plaintext: string): IssuedKey {
  return { ...toApiKey(key), key_id: key.id, plaintext, prefix: key.prefix };
}
