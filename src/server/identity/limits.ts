import { midnightIn, todayIn } from "@/calendar/zones";
import type { Tables } from "@/server/core/database/open";
import { HubError } from "@/server/core/errors";
import type { Rate } from "@/server/core/limiter/limiter";
import type { Caller } from "./caller/caller";
import type { Permission } from "./caller/permissions";
import { requirePermissions } from "./caller/reach";
import type { Identity } from "./identity";
import { dayZoneOf, settingsOf } from "./policy";

/** Every call of a key counts, also one that is then refused. A cost of 0 only asks whether one is left. */
export async function countCall(hub: Identity, caller: Caller, cost = 1): Promise<void> {
  const { key, sourceIp, userAgent = null } = caller;
  if (!key) return;
  hub.usage.note(key.id, sourceIp, userAgent);
  const { requestLimit: count, requestWindow: seconds } = key;
  if (count && seconds) await spend(hub, caller, "request_limit", "requests", { count, seconds }, cost);
}

/** What each door does before a call: whether the caller may, and for a print, how often. */
export async function permit(hub: Identity, caller: Caller, needs: Permission[], cost = 1): Promise<void> {
  requirePermissions(caller, ...needs);
  if (!caller.key || !needs.includes("labels:print")) return;
  const rate = { count: caller.key.rateLimitPerMinute, seconds: 60 };
  await spend(hub, caller, "rate_limit_per_minute", "print requests", rate, cost);
}

async function spend(
  hub: Identity,
  caller: Caller,
  limit: string,
  what: string,
  rate: Rate,
  cost: number,
): Promise<void> {
  const { allowed, remaining, resetSeconds } = await hub.limiter.take(limit, caller.id, rate, cost);
  caller.onLimit?.({ name: limit, ...rate, remaining, resetSeconds });
  if (!allowed) {
    const message = `The limit is ${rate.count} ${what} in ${rate.seconds} seconds. Try again in ${resetSeconds} s.`;
    throw new HubError("rate_limit_exceeded", message, { limit, retry_after_seconds: resetSeconds });
  }
}

function requireWithin(who: string, quota: number | null, today: number, labels: number, zone: string): void {
  if (quota === null || today <= quota) return;
  const remaining = Math.max(0, quota - (today - labels));
  const never = labels > quota ? ` ${labels} labels never fit in one request. Send fewer.` : "";
  const message = `${who} may print ${quota} labels a day, with ${remaining} left until midnight ${zone === "UTC" ? zone : `in ${zone}`}.${never}`;
  throw new HubError("rate_limit_exceeded", message, {
    limit: "daily_label_quota",
    remaining,
    retry_after_seconds: Math.ceil((midnightIn(zone).getTime() - Date.now()) / 1000),
  });
}

/** Call it in the job's transaction: a refusal rolls the count back, and a restart keeps it. */
export async function countLabels(
  db: Tables,
  { key, userId, organizationId }: Caller,
  labels: number,
): Promise<void> {
  if (labels === 0) return;
  const zone = await dayZoneOf(db, organizationId);
  const [day, update] = [todayIn(zone), { labels: { increment: labels } }];
  if (key) {
    const row = { keyId: key.id, day };
    const today = await db.keyUsage.upsert({ where: { keyId_day: row }, create: { ...row, labels }, update });
    requireWithin("This key", key.dailyLabelQuota, today.labels, labels, zone);
  }
  if (userId) {
    const row = { userId, organizationId, day };
    const today = await db.memberUsage.upsert({
      where: { userId_organizationId_day: row },
      create: { ...row, labels },
      update,
    });
    const own = await db.memberTerms.findFirst({ where: { userId, organizationId } });
    const quota =
      own?.dailyLabelQuota ?? (await settingsOf(db, organizationId)).member_defaults.daily_label_quota;
    requireWithin("You", quota, today.labels, labels, zone);
  }
}
