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
    const reset = Date.now() + (success ? 1 - (tokens % 1) : wanted - tokens) * msPerToken;
    return { success, limit: count, remaining: Math.floor(tokens), reset, pending: Promise.resolve() };
  };
  return () => ({
    limit: async (_, name, wanted = 1) => take(name, wanted),
    getRemaining: async (_, name) => take(name, 0),
    resetTokens: async (_, name) => void buckets.delete(name),
  });
}

/** Buckets that all instances share. */
export interface SharedBuckets {
  client: object;
  readonly isUp: boolean;
  bucket(rate: Rate): RatelimitConfig["limiter"];
  failed(error: Error): void;
  close(): void;
}

const unused = (): never => {
  throw new Error("The token bucket has no use for this command");
};

function ratelimit(prefix: string, limiter: RatelimitConfig["limiter"], client?: object): Ratelimit {
  return new Ratelimit({
    prefix,
    limiter,
    redis: { evalsha: unused, get: unused, set: unused, ...client },
    // By default it lets a request through after a timeout, and refuses some that it could afford.
    timeout: 0,
    ephemeralCache: false,
    enableTelemetry: false,
  });
}

export class Limiter {
  /** One per rate, each with its own buckets, so that strangers' addresses cannot push a key's bucket out. */
  readonly #limits = new LRUCache<string, { here: Ratelimit; everywhere?: Ratelimit }>({ max: 5000 });

  constructor(readonly shared?: SharedBuckets) {}

  /** The rate is part of the bucket's name, so a changed limit starts afresh. A cost of 0 asks whether one is left. */
  async take(kind: string, who: string, rate: Rate, cost = 1): Promise<Taken> {
    const { shared } = this;
    const prefix = `label-hub:${kind}:${rate.count}/${rate.seconds}`;
    let limit = this.#limits.get(prefix);
    if (!limit) {
      limit = {
        here: ratelimit(
          prefix,
          inProcessBucket(new LRUCache({ maxSize: 50_000, sizeCalculation: () => 1 }), rate),
        ),
        everywhere: shared && ratelimit(prefix, shared.bucket(rate), shared.client),
      };
      this.#limits.set(prefix, limit);
    }
    // This instance always counts too, so its bucket is not full again when Redis goes down.
    const here = await limit.here.limit(who, { rate: cost });
    const everywhere =
      here.success && shared?.isUp
        ? await limit.everywhere?.limit(`id:${who}`, { rate: cost }).catch(shared.failed)
        : undefined;
    const { success, remaining, reset } = everywhere ?? here;
    return {
      allowed: success && (cost > 0 || (remaining > 0 && here.remaining > 0)),
      remaining: Math.max(0, remaining),
      resetSeconds: Math.max(1, Math.ceil((reset - Date.now()) / 1000)),
    };
  }
}
