import { Ratelimit, type RatelimitConfig } from "@upstash/ratelimit";
import { LRUCache } from "lru-cache";

/** A token bucket that holds `count` tokens and refills evenly over `seconds`. */
export interface Rate {
  count: number;
  seconds: number;
}

export interface Taken {
  allowed: boolean;
  remaining: number;
  /** Until the next token. */
  resetSeconds: number;
}

type Buckets = LRUCache<string, { tokens: number; at: number }>;

function inProcessBucket(buckets: Buckets, { count, seconds }: Rate): RatelimitConfig["limiter"] {
  const msPerToken = (seconds * 1000) / count;
  const take = (name: string, wanted: number) => {
    const at = performance.now();
    const before = buckets.get(name);
    const held = before ? Math.min(count, before.tokens + (at - before.at) / msPerToken) : count;
    const success = held >= wanted;
    const tokens = success ? held - wanted : held;
    buckets.set(name, { tokens, at });
    const reset = Date.now() + (1 - (tokens % 1)) * msPerToken;
    return { success, limit: count, remaining: Math.floor(tokens), reset, pending: Promise.resolve() };
  };
  return () => ({
    limit: async (_, name, wanted = 1) => take(name, wanted),
    getRemaining: async (_, name) => take(name, 0),
    resetTokens: async (_, name) => void buckets.delete(name),
  });
}

const unused = (): never => {
  throw new Error("One instance keeps its limits in memory");
};

export class Limiter {
  /** One per rate, each with its own buckets, so that strangers' addresses cannot push a key's bucket out. */
  readonly #limits = new LRUCache<string, Ratelimit>({ max: 5000 });

  /** The rate is part of the bucket's name, so a changed limit starts afresh. */
  async take(kind: string, who: string, rate: Rate): Promise<Taken> {
    const prefix = `label-hub:${kind}:${rate.count}/${rate.seconds}`;
    let limit = this.#limits.get(prefix);
    if (!limit) {
      limit = new Ratelimit({
        prefix,
        redis: { evalsha: unused, get: unused, set: unused },
        limiter: inProcessBucket(new LRUCache({ maxSize: 50_000, sizeCalculation: () => 1 }), rate),
        // By default it lets a request through after a timeout, and refuses some that it could afford.
        timeout: 0,
        ephemeralCache: false,
        enableTelemetry: false,
      });
      this.#limits.set(prefix, limit);
    }
    const { success, remaining, reset } = await limit.limit(who);
    return { allowed: success, remaining, resetSeconds: Math.max(1, Math.ceil((reset - Date.now()) / 1000)) };
  }
}
