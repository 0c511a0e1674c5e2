import { randomBytes } from "node:crypto";
import { Mutex } from "async-mutex";
import { LRUCache } from "lru-cache";
import type { Core } from "@/server/core/core";
import type { ApiKey, KeySecret } from "@/server/core/database/generated/client";
import { Recall } from "@/server/core/database/recall";
import { HubError } from "@/server/core/errors";
import { costOf, hashSecret, sha256, verifySecret } from "@/server/core/hashing";
import { KEY_FORMAT, prefixOf } from "@/server/core/key-format";
import { networkOf } from "@/server/core/network/address";

export type SecretWithKey = KeySecret & { key: ApiKey };

const CACHE_MS = 5 * 60_000;
const WRONG_GUESSES = { count: 30, seconds: 60 };
const SLOW_GUESSES = { count: 5, seconds: 60 };

/** 32 bits tell nothing useful about a 256-bit secret, yet turn nearly every wrong guess away without bcrypt. */
export function checksumOf(plaintext: string): string {
  return sha256(plaintext).slice(0, 8);
}

export function isLive({ expiresAt }: KeySecret): boolean {
  return expiresAt === null || expiresAt > new Date();
}

/** Finds the key that a plaintext belongs to. It says nothing about that key's state: `admitKey` does. */
export class KeyVerifier {
  /** From a salted digest of the plaintext to the id of its secret. Concurrent first uses share one promise. */
  readonly #proofs = new LRUCache<string, string>({ max: 10_000, ttl: CACHE_MS });
  readonly #proving = new Map<string, Promise<string | null>>();
  readonly #rows: Recall<SecretWithKey[]>;
  readonly #salt = randomBytes(32).toString("hex");
  /** Imported keys have no checksum yet. Guesses at them get one thread, so they cannot starve the others. */
  readonly #slowLane = new Mutex();

  constructor(private readonly hub: Core) {
    this.#rows = new Recall(hub);
  }

  async verify(plaintext: string, sourceIp: string): Promise<SecretWithKey> {
    if (!KEY_FORMAT.test(plaintext)) {
      throw new HubError("invalid_key_format", "A key is lh_pat_ followed by 43 characters. Copy all of it.");
    }
    const secret = await this.find(plaintext, sourceIp);
    if (secret) return secret;
    // Only wrong guesses get here, so a flood of them never locks a valid key out.
    await this.#throttle("wrong_keys", networkOf(sourceIp), WRONG_GUESSES);
    throw new HubError("invalid_key", "The key is not known. It may have been rotated.");
  }

  async find(plaintext: string, sourceIp: string): Promise<SecretWithKey | null> {
    const digest = sha256(this.#salt + plaintext);
    const id = this.#proofs.get(digest) ?? (await this.#proveOnce(digest, plaintext, sourceIp));
    const secret = id ? (await this.#secretsLike(plaintext)).find((one) => one.id === id) : null;
    return secret && isLive(secret) ? secret : null;
  }

  #secretsLike(plaintext: string): Promise<SecretWithKey[]> {
    const prefix = prefixOf(plaintext);
    return this.#rows.get(prefix, () =>
      this.hub.db.keySecret.findMany({ where: { prefix }, include: { key: true } }),
    );
  }

  #proveOnce(digest: string, plaintext: string, sourceIp: string): Promise<string | null> {
    let proving = this.#proving.get(digest);
    if (!proving) {
      proving = this.#prove(plaintext, sourceIp)
        .then((id) => {
          if (id) this.#proofs.set(digest, id);
          return id;
        })
        .finally(() => this.#proving.delete(digest));
      this.#proving.set(digest, proving);
    }
    return proving;
  }

  async #prove(plaintext: string, sourceIp: string): Promise<string | null> {
    const prefix = prefixOf(plaintext);
    const checksum = checksumOf(plaintext);
    for (const secret of await this.#secretsLike(plaintext)) {
      const matches = (): Promise<boolean> => verifySecret(plaintext, secret.hash);
      if (secret.checksum === null) {
        await this.#throttle("slow_keys", `${prefix} ${networkOf(sourceIp)}`, SLOW_GUESSES);
        if (!(await this.#slowLane.runExclusive(matches))) continue;
      } else if (secret.checksum !== checksum || !(await matches())) continue;
      await this.#modernise(secret, plaintext);
      return secret.id;
    }
    return null;
  }

  async #modernise(secret: KeySecret, plaintext: string): Promise<void> {
    const cost = this.hub.settings.BCRYPT_COST;
    const stale = costOf(secret.hash) !== cost;
    if (!stale && secret.checksum) return;
    const data = {
      checksum: checksumOf(plaintext),
      hash: stale ? await hashSecret(plaintext, cost) : undefined,
    };
    await this.hub.db.keySecret
      .updateMany({ where: { id: secret.id }, data })
      .catch((err: unknown) => this.hub.log.warn({ err }, "Could not store a key's new hash"));
  }

  async #throttle(kind: string, who: string, rate: typeof WRONG_GUESSES): Promise<void> {
    const { allowed, resetSeconds } = await this.hub.limiter.take(kind, who, rate);
    if (allowed) return;
    const message = `Too many wrong keys came from this address. Check the key, and try again in ${resetSeconds} s.`;
    throw new HubError("rate_limit_exceeded", message, {
      limit: "wrong_keys",
      retry_after_seconds: resetSeconds,
    });
  }
}
