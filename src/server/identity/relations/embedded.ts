import { check, explain } from "@/fga/check";
import { listObjects } from "@/fga/list-objects";
import { listUsers } from "@/fga/list-users";
import { collect } from "@/fga/lists";
import type { Model } from "@/fga/model";
import { worldOf } from "@/fga/world";
import type { Core } from "@/server/core/core";
import { type Change, change } from "@/server/core/database/change";
import { now } from "./end-date";
import { OWN_STORE_ID } from "./own-store";
import type { Relations, Tuple } from "./relations";
import { changeTuples, matching, TUPLE, tupleOf, tupleReader } from "./tuples";

/** The relations in the hub's own database. */
export function embeddedRelations(hub: Pick<Core, "db" | "events">, model: Model, open?: Change): Relations {
  const db = open?.db ?? hub.db;
  const world = (contextual?: Tuple[]) => worldOf(model, tupleReader(db, OWN_STORE_ID), contextual, now());
  return {
    check: async (question, contextual) => check(world(contextual), question),
    explain: async (question, contextual) => explain(world(contextual), question),
    listObjects: async (question, contextual) => collect(listObjects(world(contextual), question)),
    listUsers: ({ object, relation, type }) =>
      collect(listUsers(world(), { object, relation, filter: { type } })),
    read: async (filter) =>
      (
        await db.fgaTuple.findMany({ where: { storeId: OWN_STORE_ID, ...matching(filter) }, select: TUPLE })
      ).map(tupleOf),
    async write({ writes = [], deletes = [] }) {
      for (const tuple of writes) model.requireTuple(tuple, "validation_error");
      async function work(tx: Change): Promise<void> {
        const done = await changeTuples(tx, OWN_STORE_ID, { writes, deletes });
        if (done.writes.length + done.deletes.length > 0) tx.announce({ type: "access.changed" });
      }
      await (open ? work(open) : change(hub, work));
    },
    within: (tx) => embeddedRelations(hub, model, tx),
  };
}
