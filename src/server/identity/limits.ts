import type { Tables } from "@/server/core/database/open";
import { HubError } from "@/server/core/errors";
import type { Rate } from "@/server/core/limiter/limiter";
import { DAY_MS, dayOf } from "@/server/core/schemas";
import type { Caller } from "./caller/caller";
import type { Permission } from "./caller/permissions";
import { requirePermissions } from "./caller/reach";
import type { Identity } from "./identity";

/** Every call of a key counts, also one that is then refused. */
export async function countCall(hub: Identity, caller: Caller): Promise<void> {
  const { key, sourceIp, userAgent = null } = caller;
  if (!key) return;
  hub.usage.note(key.id, sourceIp, userAgent);
  if (key.requestLimit && key.requestWindow)
    await spend(hub, caller, "request_limit", "requests", {
      count: key.requestLimit,
      seconds: key.requestWindow,
    });
}

/** What each door does before a call: whether the caller may, and for a print, how often. */
export async function permit(hub: Identity, caller: Caller, needs: Permission[]): Promise<void> {
  requirePermissions(caller, ...needs);
  if (!caller.key || !needs.includes("labels:print")) return;
  const rate = { count: caller.key.rateLimitPerMinute, seconds: 60 };
  await spend(hub, caller, "rate_limit_per_minute", "print requests", rate);
}

async function spend(hub: Identity, caller: Caller, limit: string, what: string, rate: Rate): Promise<void> {
  const { allowed, remaining, resetSeconds } = await hub.limiter.take(limit, caller.id, rate);
  caller.onLimit?.({ name: limit, ...rate, remaining, resetSeconds });
  if (!allowed) {
    const message = `The limit is ${rate.count} ${what} in ${rate.seconds} seconds. Try again in ${resetSeconds} s.`;
    throw new HubError("rate_limit_exceeded", message, { limit, retry_after_seconds: resetSeconds });
  }
}

/** Call it in the job's transaction: a refusal rolls the count back, and a restart keeps it. */
export async function countLabels(db: Tables, { key }: Caller, labels: number): Promise<void> {
  if (!key || labels === 0) return;
  const row = { keyId: key.id, day: dayOf(new Date()) };
  const today = await db.keyUsage.upsert({
    where: { keyId_day: row },
    create: { ...row, labels },
    update: { labels: { increment: labels } },
  });
  const quota = key.dailyLabelQuota;
  if (quota === null || today.labels <= quota) return;
  const remaining = Math.max(0, quota - (today.labels - labels));
  const never = labels > quota ? ` ${labels} labels never fit in one request. Send fewer.` : "";
  const message = `This key may print ${quota} labels a day, and has ${remaining} left until midnight UTC.${never}`;
  throw new HubError("rate_limit_exceeded", message, {
    limit: "daily_label_quota",
    remaining,
    retry_after_seconds: Math.ceil((DAY_MS - (Date.now() % DAY_MS)) / 1000),
  });
}
