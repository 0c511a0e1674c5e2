import { createHash } from "node:crypto";
import { Ratelimit, type RatelimitConfig } from "@upstash/ratelimit";
import { Redis } from "ioredis";
import type { Logger } from "pino";
import type { Rate, SharedBuckets } from "./limiter";

const ANSWER_MS = 500;
const RECONNECT_MS = 1_000;
/** A token bucket refills in whole steps. This is about the shortest step. */
const STEP_MS = 100;

/** Upstash's own token bucket, over a plain Redis. */
export async function redisBuckets(url: string, log: Logger): Promise<SharedBuckets> {
  const redis = new Redis(url, {
    lazyConnect: true,
    // A request must not wait for a Redis that is down, and one that hangs is as good as down.
    enableOfflineQueue: false,
    autoResendUnfulfilledCommands: false,
    maxRetriesPerRequest: 0,
    commandTimeout: ANSWER_MS,
    retryStrategy: () => RECONNECT_MS,
  });
  let up: boolean | undefined;
  function note(error?: Error): void {
    if (error && up !== false)
      log.warn({ reason: error.message }, "Redis is down. Limits hold for each instance by itself");
    if (!error && up === false) log.info("Redis is back");
    up = !error;
  }
  redis.on("ready", () => note()).on("error", note);
  await redis.connect().catch(note);

  /** Upstash knows its scripts by the digest of a first line that Redis 7.0 refuses. */
  const digests = new Map<string, string>();
  const sha1 = (text: string): string => createHash("sha1").update(text).digest("hex");
  const client = {
    evalsha: (digest: string, keys: string[], values: (string | number)[]) =>
      redis.evalsha(digests.get(digest) ?? digest, keys.length, ...keys, ...values),
    eval(script: string, keys: string[], values: (string | number)[]) {
      const plain = script.replace(/^#!lua.*/, "");
      digests.set(sha1(script), sha1(plain));
      return redis.eval(plain, keys.length, ...keys, ...values);
    },
  };

  return {
    client,
    get isUp() {
      return redis.status === "ready";
    },
    bucket({ count, seconds }: Rate): RatelimitConfig["limiter"] {
      const msPerToken = (seconds * 1000) / count;
      const refill = Math.min(count, Math.ceil(STEP_MS / msPerToken));
      return Ratelimit.tokenBucket(refill, `${Math.ceil(refill * msPerToken)} ms`, count);
    },
    failed(error) {
      note(error);
      if (redis.status === "ready") redis.disconnect(true);
    },
    close: () => redis.disconnect(),
  };
}
