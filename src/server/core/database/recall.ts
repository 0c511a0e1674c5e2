import { LRUCache } from "lru-cache";
import type { Storage } from "./open";

/** How long a write by another process, such as a command at the shell, can go unseen. */
const LONGEST_MS = 1000;

/** Keeps what was read for as long as nothing at all has been written. With several instances it keeps nothing. */
export class Recall<Value> {
  readonly #kept = new LRUCache<string, { writes: number; value: Promise<Value> }>({
    max: 5000,
    ttl: LONGEST_MS,
  });

  constructor(private readonly storage: Pick<Storage, "writes">) {}

  get(key: string, read: () => Promise<Value>): Promise<Value> {
    const writes = this.storage.writes();
    if (writes === null) return read();
    const kept = this.#kept.get(key);
    if (kept?.writes === writes) return kept.value;
    // Those who ask at the same moment share one read.
    const value = Promise.resolve(read());
    this.#kept.set(key, { writes, value });
    value.catch(() => this.#kept.delete(key));
    return value;
  }
}
