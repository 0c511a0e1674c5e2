import type { Caller } from "./caller";
import type { Tables } from "@/server/core/database/open";
import { HubError } from "@/server/core/errors";
import type { Context } from "@/server/api/http/context";
import { dayOf } from "../key-usage";
import { DAY_MS } from "@/server/core/schemas";
import type { Rate } from "@/server/core/limiter/limiter";

export async function countRequest(ctx: Context, { id, key }: Caller): Promise<void> {
  if (key?.requestLimit && key.requestWindow) {
    await count(ctx, id, "request_limit", "requests", {
      count: key.requestLimit,
      seconds: key.requestWindow,
    });
  }
}

export async function countPrint(ctx: Context, { id, key }: Caller): Promise<void> {
  if (key)
    await count(ctx, id, "rate_limit_per_minute", "print requests", {
      count: key.rateLimitPerMinute,
      seconds: 60,
    });
}

/** The headers follow the IETF's draft, in its present form and its older one. They show the limit counted last. */
async function count(
  { hub, reply }: Context,
  who: string,
  limit: string,
  what: string,
  rate: Rate,
): Promise<void> {
  const { allowed, remaining, resetSeconds } = await hub.limiter.take(limit, who, rate);
  reply.headers.set("RateLimit-Policy", `"${limit}";q=${rate.count};w=${rate.seconds}`);
  reply.headers.set("RateLimit", `"${limit}";r=${remaining};t=${resetSeconds}`);
  reply.headers.set("RateLimit-Limit", String(rate.count));
  reply.headers.set("RateLimit-Remaining", String(remaining));
  reply.headers.set("RateLimit-Reset", String(resetSeconds));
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
