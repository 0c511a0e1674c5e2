import { z } from "zod";
import { requireWholeOrganization } from "./caller/reach";
import { audit } from "@/server/core/audit/record";
import type { Caller } from "./caller/caller";
import { change } from "@/server/core/database/change";
import type { Tables } from "@/server/core/database/open";
import { invalid, isHubError } from "@/server/core/errors";
import { checkMaximums, columnsOf } from "./keys/columns";
import { labelQuota, lifetimeDays, printsPerMinute, requestLimit } from "./keys/schemas";
import type { Store } from "@/server/api/runtime";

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

const keyCounts = z.strictObject({
  per_user: z.int().min(0).max(1000),
  per_organization: z.int().min(1).max(100_000),
});

export const organizationSettings = z.object({
  key_defaults: keyDefaults,
  key_maximums: keyMaximums,
  key_counts: keyCounts,
  retention,
});

export const settingsChanges = z
  .strictObject({
    key_defaults: keyDefaults.partial(),
    key_maximums: keyMaximums.partial(),
    key_counts: keyCounts.partial(),
    retention: retention.partial(),
  })
  .partial();

export type OrganizationSettings = z.infer<typeof organizationSettings>;

const USUAL_SETTINGS: OrganizationSettings = {
  retention: { label_data_days: 90 },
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
  key_counts: { per_user: 5, per_organization: 100 },
};

function merge(base: OrganizationSettings, changes: z.infer<typeof settingsChanges>): OrganizationSettings {
  return {
    retention: { ...base.retention, ...changes.retention },
    key_defaults: { ...base.key_defaults, ...changes.key_defaults },
    key_maximums: { ...base.key_maximums, ...changes.key_maximums },
    key_counts: { ...base.key_counts, ...changes.key_counts },
  };
}

export async function settingsOf(db: Tables, id: string): Promise<OrganizationSettings> {
  const { settings } = await db.organization.findUniqueOrThrow({ where: { id } });
  return merge(USUAL_SETTINGS, settingsChanges.parse(settings));
}

export function changeSettings(
  hub: Store,
  caller: Caller,
  changes: z.infer<typeof settingsChanges>,
): Promise<OrganizationSettings> {
  const { organizationId } = caller;
  requireWholeOrganization(caller, "change the settings");
  return change(hub, async (tx) => {
    const settings = merge(await settingsOf(tx.db, organizationId), changes);
    try {
      checkMaximums(
        await columnsOf(tx.db, { organizationId, kind: "secret" }, settings.key_defaults),
        settings.key_maximums,
      );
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
