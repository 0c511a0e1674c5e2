import type { Model } from "@/fga/model";
import { keyOf, type Tuple } from "@/fga/tuple";
import type { Database, Tables } from "@/server/core/database/open";
import { OWN_STORE_ID } from "../own-store";
import { MAX_TUPLES_IN_WRITE, netChange, storedAmong } from "../tuples";
import type { Server } from "./server";

/** Copies the embedded store's tuples to an external store, once. Until it is done, the embedded one is the truth. */
export class HandOver {
  #done = false;
  #running?: Promise<void>;
  /** The last change that the server has. An attempt that fails goes on from here. */
  #position = 0;

  constructor(
    private readonly db: Database,
    private readonly model: Model,
    private readonly target: string,
  ) {}

  async isDone(db: Tables): Promise<boolean> {
    return (this.#done ||= (await db.fgaCopy.findUnique({ where: { target: this.target } })) !== null);
  }

  /** Not for use inside a transaction. */
  finish(server: Server): Promise<void> {
    return (this.#running ??= this.#copy(server).finally(() => (this.#running = undefined)));
  }

  /** Follows the change log, so that what is granted or revoked during the copy arrives too. */
  async #copy(server: Server): Promise<void> {
    const { target } = this;
    while (!(await this.isDone(this.db))) {
      const step = await this.db.$transaction(async (db) => {
        const changes = await db.fgaChange.findMany({
          where: { storeId: OWN_STORE_ID, position: { gt: this.#position } },
          orderBy: { position: "asc" },
          take: MAX_TUPLES_IN_WRITE,
        });
        const last = changes.at(-1);
        const keys = changes.map(keyOf);
        if (last) return { last, keys, stored: await storedAmong(db, OWN_STORE_ID, keys) };
        await db.fgaCopy.upsert({ where: { target }, create: { target }, update: {} });
      });
      if (!step) continue;
      const writes: Tuple[] = [];
      // The server would refuse a tuple that its model does not admit.
      for (const tuple of step.stored)
        if (this.model.counts(tuple) && (await server.takes(tuple))) writes.push(tuple);
      await server.write(netChange({ writes, deletes: step.keys }));
      this.#position = step.last.position;
    }
  }
}
