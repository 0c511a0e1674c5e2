import { randomUUID } from "node:crypto";
import { Mutex } from "async-mutex";
import type pg from "pg";
import type { Logger } from "pino";
import { connectTo } from "../database/postgres";
import { EventBus, type HubEvent } from "../events/bus";
import { repeat } from "../events/repeat";
import type { Leases } from "./leases";

const CHANNEL = "label_hub";
const HEARTBEAT_MS = 1_000;
/** An instance gives its leases up well before PostgreSQL hands them to another. */
const SILENCE_MS = { ours: 6_000, theirs: 15_000 };
/** A restart of PostgreSQL ends every lease. Whoever had one may be in mid-label, and gets this long to take it again. */
const HEAD_START_MS = 10_000;

/**
 * One standing connection to PostgreSQL. Its advisory locks are this instance's leases, so they end when it does,
 * however that happens. Events travel over it by NOTIFY.
 */
export async function linkInstances(log: Logger, events: EventBus, url: string): Promise<Leases> {
  const instance = randomUUID();
  const turn = new Mutex();
  let client: pg.Client | undefined;
  /** The leases that this instance holds, or lost along with its connection. */
  const ours = new Set<string>();
  let othersFirstUntil = 0;

  function drop(lost: pg.Client): void {
    if (client === lost) client = undefined;
    lost.connection.stream.destroy();
  }

  /** Null if the connection has failed, which ends every lease. */
  function ask(
    over: pg.Client | undefined,
    sql: string,
    ...values: string[]
  ): Promise<{ granted?: boolean } | null> {
    return turn.runExclusive(async () => {
      if (!over || over !== client) return null;
      const timer = setTimeout(() => drop(over), SILENCE_MS.ours);
      const result = await over.query(sql, values).catch(() => drop(over));
      clearTimeout(timer);
      return result ? (result.rows[0] ?? {}) : null;
    });
  }

  function hear({ payload = "" }: pg.Notification): void {
    if (payload.startsWith(instance)) return;
    try {
      const event: HubEvent = JSON.parse(payload.slice(instance.length));
      events.deliver(event);
    } catch (err) {
      log.warn({ err }, "Could not read another instance's event");
    }
  }

  async function keepUp(): Promise<void> {
    if (client) return void (await ask(client, "SELECT 1"));
    const fresh = await connectTo(url);
    othersFirstUntil = performance.now() + HEAD_START_MS;
    client = fresh
      .on("notification", hear)
      .on("error", () => drop(fresh))
      .on("end", () => drop(fresh));
    await ask(fresh, `SET idle_session_timeout = ${SILENCE_MS.theirs}`);
    await ask(fresh, `LISTEN ${CHANNEL}`);
    // Whatever was announced meanwhile went unheard.
    events.deliver({ type: "access.changed" });
  }

  await keepUp();
  othersFirstUntil = 0;
  const heartbeat = repeat(log, HEARTBEAT_MS, keepUp);
  const unsubscribe = events.subscribe((event, isOwn) => {
    if (isOwn && event.type !== "hub.stopping")
      void ask(client, "SELECT pg_notify($1, $2)", CHANNEL, instance + JSON.stringify(event));
  });

  return {
    async take(name) {
      if (!ours.has(name) && performance.now() < othersFirstUntil) return null;
      const over = client;
      const answer = await ask(over, "SELECT pg_try_advisory_lock(hashtextextended($1, 0)) AS granted", name);
      if (!answer?.granted) {
        if (answer) ours.delete(name);
        return null;
      }
      ours.add(name);
      return {
        get held() {
          return over === client;
        },
        async release() {
          if (await ask(over, "SELECT pg_advisory_unlock(hashtextextended($1, 0))", name)) ours.delete(name);
        },
      };
    },
    async close() {
      unsubscribe();
      await heartbeat.stop();
      await turn.runExclusive(() => client?.end());
    },
  };
}
