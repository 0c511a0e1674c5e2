import { z } from "zod";
import { lastDaysIn } from "@/calendar/zones";
import type { ApiKey } from "@/server/core/database/generated/client";
import type { Tables } from "@/server/core/database/open";
import { HubError } from "@/server/core/errors";
import { inDays } from "@/server/core/schemas";
import type { Caller } from "../caller/caller";
import type { Identity } from "../identity";
import { dayZoneOf } from "../policy";
import { type KeyView, toApiKey } from "./schemas";

const CHART_DAYS = 30;
const MOST_USED = 5;

export async function keyFor(db: Tables, { organizationId }: Caller, id: string): Promise<ApiKey> {
  const key = await db.apiKey.findUnique({ where: { id, organizationId } });
  if (!key) throw new HubError("not_found", "There is no such key.");
  return key;
}

/** Usage that is still in memory is written first, if it can be. */
async function settled(hub: Identity): Promise<Tables> {
  await hub.usage.flush().catch(() => undefined);
  return hub.db;
}

export async function readKey(hub: Identity, caller: Caller, id: string): Promise<KeyView> {
  return toApiKey(await keyFor(await settled(hub), caller, id));
}

export async function listKeys(hub: Identity, { organizationId }: Caller): Promise<KeyView[]> {
  const db = await settled(hub);
  const keys = await db.apiKey.findMany({
    where: { organizationId },
    orderBy: [{ createdAt: "desc" }, { id: "desc" }],
  });
  return keys.map(toApiKey);
}

export const keyStatistics = z.object({
  active: z.int(),
  used_24h: z.int(),
  expiring: z.int(),
  unused: z.int(),
  revoked: z.int(),
  most_used: z.array(z.object({ id: z.string(), name: z.string(), use_count: z.number() })),
});

export async function statisticsOfKeys(
  hub: Identity,
  caller: Caller,
): Promise<z.infer<typeof keyStatistics>> {
  const keys = await listKeys(hub, caller);
  const count = (test: (key: (typeof keys)[number]) => boolean): number => keys.filter(test).length;
  const yesterday = inDays(-1).toISOString();
  return {
    active: count(({ status }) => status === "active"),
    used_24h: count(({ last_used_at }) => last_used_at !== null && last_used_at > yesterday),
    expiring: count(({ expires_soon }) => expires_soon),
    unused: count(({ unused }) => unused),
    revoked: count(({ status }) => status === "revoked"),
    most_used: keys
      .filter(({ use_count }) => use_count > 0)
      .sort((a, b) => b.use_count - a.use_count)
      .slice(0, MOST_USED),
  };
}

export const usageDay = z.object({ day: z.iso.date(), requests: z.int(), labels: z.int() });

/** Oldest first, with a row for every day. */
export async function usageOfKey(
  hub: Identity,
  caller: Caller,
  id: string,
): Promise<z.infer<typeof usageDay>[]> {
  const db = await settled(hub);
  await keyFor(db, caller, id);
  const days = lastDaysIn(await dayZoneOf(db, caller.organizationId), CHART_DAYS);
  const rows = await db.keyUsage.findMany({ where: { keyId: id, day: { in: days } } });
  return days.map((day) => rows.find((row) => row.day === day) ?? { day, requests: 0, labels: 0 });
}
