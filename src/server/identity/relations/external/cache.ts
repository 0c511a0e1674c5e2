import { LRUCache } from "lru-cache";
import { ulid } from "ulid";
import type { Database, Tables } from "@/server/core/database/open";
import { endOf } from "../end-date";
import { OWN_STORE_ID } from "../own-store";
import { TUPLE, tupleOf } from "../tuples";

/** Counted in decisions, and in the objects that they list. */
const MAX_SIZE = 50_000;

/**
 * An external server's decisions, kept for some seconds. Each belongs to an era, which ends when the hub writes a
 * tuple or a grant reaches its end date. The database tells the era, so a write by another instance or by a command
 * at the shell holds from the next request too.
 */
export class Decisions {
  readonly #checks;
  readonly #lists;
  #ends?: { version: string | null; times: number[] };
  #writes = 0;

  constructor(
    private readonly db: Database,
    private readonly target: string,
    private readonly seconds: number,
  ) {
    const options = {
      maxSize: MAX_SIZE,
      ttl: seconds * 1000,
      sizeCalculation: (answer: boolean | string[]) => [answer].flat().length + 1,
    };
    this.#checks = new LRUCache<string, boolean>(options);
    this.#lists = new LRUCache<string, string[]>(options);
  }

  check(question: unknown, ask: () => Promise<boolean>): Promise<boolean> {
    return this.#recall(this.#checks, question, ask);
  }

  async list(question: unknown, ask: () => Promise<string[]>): Promise<string[]> {
    return [...(await this.#recall(this.#lists, question, ask))];
  }

  /** Even with no cache here, since another instance may have one. */
  async writing(db: Tables, write: () => Promise<void>): Promise<void> {
    await db.fgaCopy.update({ where: { target: this.target }, data: { version: ulid() } });
    // A write that fails takes the new version with it, but may have reached the server.
    await write().finally(() => this.#writes++);
  }

  async #recall<Answer extends object | boolean>(
    kept: LRUCache<string, Answer>,
    question: unknown,
    ask: () => Promise<Answer>,
  ): Promise<Answer> {
    if (this.seconds === 0) return ask();
    // The era is read first, so an answer that a write overtakes is kept where nobody looks.
    const key = JSON.stringify([await this.#era(), question]);
    const known = kept.get(key);
    if (known !== undefined) return known;
    const answer = await ask();
    kept.set(key, answer);
    return answer;
  }

  async #era(): Promise<unknown> {
    const version = (await this.db.fgaCopy.findUnique({ where: { target: this.target } }))?.version ?? null;
    let ends = this.#ends;
    if (ends?.version !== version) {
      const where = { storeId: OWN_STORE_ID, condition: { not: null } };
      const rows = await this.db.fgaTuple.findMany({ where, select: TUPLE });
      ends = this.#ends = { version, times: rows.flatMap((row) => endOf(tupleOf(row))?.getTime() ?? []) };
    }
    const now = Date.now();
    return [version, this.#writes, ends.times.filter((time) => time <= now).length];
  }
}
