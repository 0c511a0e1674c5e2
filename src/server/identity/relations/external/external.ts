import { check, explain } from "@/fga/check";
import type { Definition } from "@/fga/definition";
import { listObjects } from "@/fga/list-objects";
import { listUsers } from "@/fga/list-users";
import { collect } from "@/fga/lists";
import { Model } from "@/fga/model";
import { type Tuple, typeOf } from "@/fga/tuple";
import { worldOf } from "@/fga/world";
import type { Core } from "@/server/core/core";
import { type Change, change } from "@/server/core/database/change";
import { invalid } from "@/server/core/errors";
import { embeddedRelations } from "../embedded";
import { now } from "../end-date";
import type { Relations } from "../relations";
import { MAX_CONTEXTUAL_TUPLES, MAX_LISTED, netChange } from "../tuples";
import { Decisions } from "./cache";
import { HandOver } from "./hand-over";
import { serverReader } from "./reader";
import { type Address, connect, type Server, TIMEOUT_MS, unavailable } from "./server";

type Queries = Omit<Relations, "write" | "within">;

/** What is past the server's limits, and what it cannot tell, is worked out here from its tuples. */
function queriesOn(server: Server, model: Model): Queries {
  const world = (contextual?: Tuple[]) => worldOf(model, serverReader(server, model), contextual, now());
  const queries: Queries = {
    read: server.read,
    check: (question, contextual = []) =>
      contextual.length > MAX_CONTEXTUAL_TUPLES
        ? check(world(contextual), question)
        : server.check(question, contextual),
    async explain(question, contextual) {
      if (!(await queries.check(question, contextual))) return null;
      // A model that is pinned may allow in ways that the hub's own does not know.
      return (await explain(world(contextual), question)) ?? [];
    },
    async listObjects(question, contextual = []) {
      const objects =
        contextual.length <= MAX_CONTEXTUAL_TUPLES && (await server.listObjects(question, contextual));
      return objects && objects.length < MAX_LISTED
        ? objects
        : collect(listObjects(world(contextual), question));
    },
    async listUsers({ object, relation, type }) {
      const parts = { type: typeOf(object), id: object.slice(typeOf(object).length + 1) };
      const users = await server.listUsers(parts, relation, type);
      return users.length < MAX_LISTED
        ? users
        : collect(listUsers(world(), { object, relation, filter: { type } }));
    },
  };
  return queries;
}

function briefly(work: Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => reject(unavailable("The hub's tuples are not all copied yet")),
      TIMEOUT_MS,
    );
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/**
 * The relations on an OpenFGA server, which is first contacted when it is needed. The embedded store gets every write
 * too, so that leaving the server neither loses a grant nor brings a revoked one back.
 */
export function externalRelations(
  hub: Pick<Core, "settings" | "db" | "events">,
  own: Definition,
  address: Address,
): Relations {
  const model = new Model(own);
  const embedded = embeddedRelations(hub, model);
  const target = `${address.apiUrl}/stores/${address.storeId}`;
  const handOver = new HandOver(hub.db, model, target);
  const decisions = new Decisions(hub.db, target, hub.settings.OPENFGA_CACHE_SECONDS);
  let connection: Promise<Server> | undefined;

  /** Null in a transaction that comes before the hand-over, as a new hub's first does: the copy would wait for it. */
  async function reach(tx?: Change): Promise<Server | null> {
    const isDone = await handOver.isDone(tx?.db ?? hub.db);
    if (tx && !isDone) return null;
    const server = await (connection ??= connect(address, own));
    if (!isDone) await briefly(handOver.finish(server));
    return server;
  }

  function relationsIn(tx?: Change): Relations {
    async function queries(): Promise<Queries> {
      const server = await reach(tx);
      return server ? queriesOn(server, model) : embeddedRelations(hub, model, tx);
    }
    return {
      check: async (question, contextual) => (await queries()).check(question, contextual),
      explain: async (question, contextual) => (await queries()).explain(question, contextual),
      listObjects: async (question, contextual) => (await queries()).listObjects(question, contextual),
      listUsers: async (question) => (await queries()).listUsers(question),
      read: async (filter) => (await queries()).read(filter),
      async write(wanted) {
        const server = await reach(tx);
        if (!tx) return change(hub, (tx) => relationsIn(tx).write(wanted));
        await embedded.within(tx).write(wanted);
        if (!server) return;
        for (const tuple of wanted.writes ?? []) {
          if (await server.takes(tuple)) continue;
          throw invalid(
            "expires_at",
            "cannot be kept, because the model that PRINTER_HUB_OPENFGA_MODEL_ID names has no end dates here. Pin a newer model, or leave it out",
          );
        }
        await decisions.writing(tx.db, () => server.write(netChange(wanted)));
        // The server may have had tuples that the embedded store never saw.
        tx.announce({ type: "access.changed" });
      },
      within: relationsIn,
    };
  }
  const direct = relationsIn();
  return {
    ...direct,
    check: (...question) => decisions.check(question, () => direct.check(...question)),
    listObjects: (...question) => decisions.list(question, () => direct.listObjects(...question)),
  };
}
