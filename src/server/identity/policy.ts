import { z } from "zod";
import { isTimeZone } from "@/calendar/zones";
import { audit } from "@/server/core/audit/record";
import type { Core } from "@/server/core/core";
import { change } from "@/server/core/database/change";
import type { ApiKey } from "@/server/core/database/generated/client";
import type { Tables } from "@/server/core/database/open";
import { invalid, isHubError } from "@/server/core/errors";
import { inDays } from "@/server/core/schemas";
import type { Caller } from "./caller/caller";
import { requireWholeOrganization } from "./caller/reach";

export const printsPerMinute = z.int().min(1).max(10_000);
export const requestLimit = z.strictObject({
  count: z.int().min(1).max(1_000_000),
  window_seconds: z.int().min(1).max(86_400),
});
export const labelQuota = z.int().min(1).max(10_000_000);
export const lifetimeDays = z.int().min(1).max(3650);

const keyDefaults = z.strictObject({
  rate_limit_per_minute: printsPerMinute,
  request_limit: requestLimit.nullable(),
  daily_label_quota: labelQuota.nullable(),
  expires_days: lifetimeDays.nullable(),
});

const keyMaximums = z.strictObject({
  rate_limit_per_minute: printsPerMinute.nullable(),
  requests_per_minute: requestLimit.shape.count.nullable(),
  daily_label_quota: labelQuota.nullable(),
  expires_days: lifetimeDays.nullable(),
});

const retention = z.strictObject({
  label_data_days: z
    .int()
    .min(0)
    .max(3650)
    .nullable()
    .describe("How long a finished job keeps its upload and label data. Null: for ever."),
});

const memberDefaults = z.strictObject({
  daily_label_quota: labelQuota.nullable().describe("For a person, over their sessions and keys."),
});

const keyCounts = z.strictObject({
  per_user: z.int().min(0).max(1000),
  per_organization: z.int().min(1).max(100_000),
});

const timeZone = z
  .string()
  .max(64)
  .refine(isTimeZone, "must be a time zone such as America/Los_Angeles")
  .nullable()
  .describe("Of the dates on labels, and of the days that quotas count. Null: the hub's, and UTC days.");

export const organizationSettings = z.object({
  key_defaults: keyDefaults,
  key_maximums: keyMaximums,
  key_counts: keyCounts,
  member_defaults: memberDefaults,
  retention,
  time_zone: timeZone,
});

export const settingsChanges = z
  .strictObject({
    key_defaults: keyDefaults.partial(),
    key_maximums: keyMaximums.partial(),
    key_counts: keyCounts.partial(),
    member_defaults: memberDefaults.partial(),
    retention: retention.partial(),
    time_zone: timeZone,
  })
  .partial();

export type OrganizationSettings = z.infer<typeof organizationSettings>;

const USUAL_SETTINGS: OrganizationSettings = {
  retention: { label_data_days: 90 },
  time_zone: null,
  key_defaults: {
    rate_limit_per_minute: 60,
    request_limit: { count: 1200, window_seconds: 60 },
    daily_label_quota: null,
    expires_days: null,
  },
  key_maximums: {
    rate_limit_per_minute: null,
    requests_per_minute: null,
    daily_label_quota: null,
    expires_days: null,
  },
  member_defaults: { daily_label_quota: null },
  key_counts: { per_user: 5, per_organization: 100 },
};

function merge(base: OrganizationSettings, changes: z.infer<typeof settingsChanges>): OrganizationSettings {
  return {
    retention: { ...base.retention, ...changes.retention },
    time_zone: changes.time_zone === undefined ? base.time_zone : changes.time_zone,
    key_defaults: { ...base.key_defaults, ...changes.key_defaults },
    key_maximums: { ...base.key_maximums, ...changes.key_maximums },
    member_defaults: { ...base.member_defaults, ...changes.member_defaults },
    key_counts: { ...base.key_counts, ...changes.key_counts },
  };
}

export async function settingsOf(db: Tables, id: string): Promise<OrganizationSettings> {
  const { settings } = await db.organization.findUniqueOrThrow({ where: { id } });
  return merge(USUAL_SETTINGS, settingsChanges.parse(settings));
}

/** Where midnight ends a day of quotas and of usage. */
export async function dayZoneOf(db: Tables, organizationId: string): Promise<string> {
  return (await settingsOf(db, organizationId)).time_zone ?? "UTC";
}

/** A limit that is not being set is not checked, so a new maximum does not freeze older keys. */
export function checkMaximums(
  columns: Partial<
    Pick<ApiKey, "rateLimitPerMinute" | "requestLimit" | "requestWindow" | "dailyLabelQuota" | "expiresAt">
  >,
  maximums: OrganizationSettings["key_maximums"],
): void {
  const { rateLimitPerMinute, requestLimit, requestWindow, dailyLabelQuota, expiresAt } = columns;
  const check = (
    field: string,
    value: number | null | undefined,
    most: number | null,
    unit: string,
  ): void => {
    if (most !== null && value !== undefined && (value === null || value > most)) {
      throw invalid(field, `the settings allow at most ${most} ${unit}`);
    }
  };
  const perMinute = requestLimit && (requestLimit * 60) / Math.min(60, requestWindow ?? 60);
  const days = expiresAt && (expiresAt.getTime() - Date.now()) / 86_400_000;
  check(
    "rate_limit_per_minute",
    rateLimitPerMinute,
    maximums.rate_limit_per_minute,
    "print requests a minute",
  );
  check("request_limit", perMinute, maximums.requests_per_minute, "requests a minute");
  check("daily_label_quota", dailyLabelQuota, maximums.daily_label_quota, "labels a day");
  check("expires_at", days, maximums.expires_days, "days");
}

export function changeSettings(
  hub: Core,
  caller: Caller,
  changes: z.infer<typeof settingsChanges>,
): Promise<OrganizationSettings> {
  const { organizationId } = caller;
  requireWholeOrganization(caller, "change the settings");
  return change(hub, async (tx) => {
    const settings = merge(await settingsOf(tx.db, organizationId), changes);
    const { rate_limit_per_minute, request_limit, daily_label_quota, expires_days } = settings.key_defaults;
    const usual = {
      rateLimitPerMinute: rate_limit_per_minute,
      requestLimit: request_limit?.count ?? null,
      requestWindow: request_limit?.window_seconds,
      dailyLabelQuota: daily_label_quota,
      expiresAt: expires_days === null ? null : inDays(expires_days),
    };
    try {
      checkMaximums(usual, settings.key_maximums);
    } catch (error) {
      throw isHubError(error)
        ? invalid("key_defaults", `a default is above its maximum (${error.message})`)
        : error;
    }
    await tx.db.organization.update({ where: { id: organizationId }, data: { settings } });
    await audit(tx, caller, "settings.updated", null, changes);
    return settings;
  });
}
