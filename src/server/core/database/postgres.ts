import { PrismaPg } from "@prisma/adapter-pg";
import type { SqlDriverAdapter, SqlDriverAdapterFactory } from "@prisma/driver-adapter-utils";
import pg from "pg";
import { PrismaClient } from "#postgres-client";
import { DATABASE_DOWN } from "../errors";
import { closingForGood } from "./closing";
import { type Migration, requireKnown, shippedMigrations } from "./migrate";
import { CLIENT_OPTIONS, type Database } from "./open";

type Queries = Pick<SqlDriverAdapter, "queryRaw" | "executeRaw">;

/** Writers take turns as they do on SQLite, so a transaction can rely on what it has read. */
const TAKE_TURN = "SELECT pg_advisory_xact_lock(hashtextextended('label-hub writes', 0))::text";

function connectionConfig(connectionString: string): pg.ClientConfig {
  return {
    connectionString,
    application_name: "label-hub",
    keepAlive: true,
    connectionTimeoutMillis: 5_000,
    // An instance that froze must not keep the others from writing.
    idle_in_transaction_session_timeout: 30_000,
  };
}

export async function connectTo(url: string): Promise<pg.Client> {
  const client = new pg.Client(connectionConfig(url)).on("error", () => undefined);
  await client.connect().catch(({ message, code }: NodeJS.ErrnoException) => {
    throw new Error(`Cannot reach PostgreSQL: ${message || code}.`);
  });
  return client;
}

/** Runs inside the caller's transaction. Instances that start together take turns, and the second finds nothing to do. */
export async function migratePostgres(
  client: pg.Client,
  migrations: Migration[] = shippedMigrations("postgresql"),
): Promise<void> {
  await client.query(TAKE_TURN);
  await client.query(
    "CREATE TABLE IF NOT EXISTS _migrations (name TEXT PRIMARY KEY, applied_at TEXT NOT NULL, checked_at TEXT)",
  );
  const applied = (await client.query<{ name: string }>("SELECT name FROM _migrations")).rows.map(
    ({ name }) => name,
  );
  requireKnown("The PostgreSQL database", applied, migrations);
  for (const { name, sql } of migrations.filter((one) => !applied.includes(one.name))) {
    await client.query(sql);
    await client.query("INSERT INTO _migrations (name, applied_at) VALUES ($1, $2)", [
      name,
      new Date().toISOString(),
    ]);
  }
}

/** Connection trouble, lack of resources, shutdown, a read-only standby. */
const OUTAGE_STATES = /^(08|53|57|28|3D|25006|25P03)/;

/** An error without a SQL state did not come from the server, so the server was not reached. */
function explain(error: unknown): never {
  const cause: unknown = error instanceof Error && error.name === "DriverAdapterError" ? error.cause : null;
  const state =
    cause && typeof cause === "object" && "originalCode" in cause ? String(cause.originalCode) : "";
  if (/^[0-9A-Z]{5}$/.test(state) && !/^E[A-Z]+$/.test(state) && !OUTAGE_STATES.test(state)) throw error;
  throw new Error(`${DATABASE_DOWN} (${error instanceof Error ? error.message : "no reason given"})`);
}

/** Transactions have connections of their own, so those that wait for their turn hold up no read. */
function adapterFor(url: string): SqlDriverAdapterFactory {
  const config = { ...connectionConfig(url), query_timeout: 30_000 };
  const forReads = new PrismaPg({ ...config, max: 8, query_timeout: 10_000 });
  const forWrites = new PrismaPg({ ...config, max: 2, connectionTimeoutMillis: 30_000 });
  const { provider, adapterName } = forReads;
  const queriesOf = (inner: Queries): Queries => ({
    queryRaw: (query) => inner.queryRaw(query).catch(explain),
    executeRaw: (query) => inner.executeRaw(query).catch(explain),
  });

  async function connect(): Promise<SqlDriverAdapter> {
    const [reads, writes] = [await forReads.connect(), await forWrites.connect()];
    // After a ROLLBACK that timed out, a connection may come back to the pool with its transaction still open.
    let mayBeOpen = false;
    return {
      ...{ provider, adapterName, ...queriesOf(reads) },
      getConnectionInfo: () => reads.getConnectionInfo(),
      executeScript: (sql) => reads.executeScript(sql),
      dispose: async () => void (await Promise.all([reads.dispose(), writes.dispose()])),
      async startTransaction() {
        const open = await writes.startTransaction().catch(explain);
        const run = async (sql: string): Promise<void> =>
          void (await queriesOf(open).executeRaw({ sql, args: [], argTypes: [] }));
        const rollback = (): Promise<void> =>
          run("ROLLBACK")
            .catch(() => (mayBeOpen = true))
            .then(() => open.rollback());
        await (mayBeOpen ? run("ROLLBACK AND CHAIN").then(() => run(TAKE_TURN)) : run(TAKE_TURN)).catch(
          async (error: unknown) => {
            await rollback();
            throw error;
          },
        );
        let ended: Promise<void> | undefined;
        return {
          ...{ provider, adapterName, ...queriesOf(open) },
          // Prisma then leaves the COMMIT and ROLLBACK statements to us.
          options: { usePhantomQuery: true },
          rollback: () => (ended ??= rollback()),
          commit: () => (ended ??= run("COMMIT").finally(() => open.commit())),
        };
      },
    };
  }
  return { provider, adapterName, connect };
}

export async function openPostgres(url: string): Promise<Database> {
  const client = await connectTo(url);
  try {
    await client.query("BEGIN");
    await migratePostgres(client);
    await client.query("COMMIT");
  } finally {
    await client.end();
  }
  return new PrismaClient({ ...CLIENT_OPTIONS, adapter: closingForGood(adapterFor(url)) });
}
