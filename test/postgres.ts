import { randomUUID } from "node:crypto";
import { Redis } from "ioredis";
import pg from "pg";

/** `npm run test:cluster` sets both. Every test hub is then in PostgreSQL, with its limits in Redis. */
const { TEST_POSTGRES_URL, TEST_REDIS_URL, VITEST_POOL_ID = "0" } = process.env;
export const onPostgres = Boolean(TEST_POSTGRES_URL);

export const isTestServer = (host, port) =>
  onPostgres && [TEST_POSTGRES_URL, TEST_REDIS_URL].some((url) => new URL(url).host === `${host}:${port}`);

export async function sql(url, text, values) {
  const client = new pg.Client(url);
  await client.connect();
  return client
    .query(text, values)
    .then(({ rows }) => rows)
    .finally(() => client.end());
}

const server = new pg.Pool({ connectionString: TEST_POSTGRES_URL, max: 1, allowExitOnIdle: true });
const urlOf = (name) => new URL(name, TEST_POSTGRES_URL).href;
const inUse = new Map();
const spares = [];

/** Hubs and commands with the same data folder get the same database. */
export function sharedSettings(folder) {
  if (!inUse.has(folder)) return {};
  return { DATABASE_URL: urlOf(inUse.get(folder).name), REDIS_URL: `${TEST_REDIS_URL}/${VITEST_POOL_ID}` };
}

async function assign(folder, database) {
  inUse.set(folder, database);
  const redis = new Redis(sharedSettings(folder).REDIS_URL);
  await redis.flushdb().finally(() => redis.disconnect());
}

export async function makeDatabase(folder) {
  if (!onPostgres || inUse.has(folder)) return;
  const name = `hub_${randomUUID().replaceAll("-", "")}`;
  await server.query(`CREATE DATABASE ${name}`);
  await assign(folder, { name });
}

/** Copies the rows aside, and answers with the statements that put them and the counters back. */
async function remember(keeper) {
  const names = async (text) => (await keeper.query(text)).rows.map(({ name }) => name);
  const tables = await names(
    "SELECT quote_ident(tablename) AS name FROM pg_tables WHERE schemaname = 'public'",
  );
  const counters = await names(`SELECT format('SELECT setval(%L, %s, %L)', quote_ident(sequencename),
    coalesce(last_value, 1), last_value IS NOT NULL) AS name FROM pg_sequences`);
  await keeper.query(
    ["CREATE SCHEMA kept", ...tables.map((name) => `CREATE TABLE kept.${name} AS TABLE ${name}`)].join(";"),
  );
  return [
    `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()`,
    // Neither foreign keys nor the audit log's guard.
    "SET LOCAL session_replication_role = replica",
    ...tables.map((name) => `DELETE FROM ${name}; INSERT INTO ${name} TABLE kept.${name}`),
    ...counters,
  ].join(";");
}

/** A database as `fill` leaves it. Making one costs more than most tests do, so it is put back and lent again. */
export async function lendDatabase(folder, fill) {
  if (spares.length > 0) return assign(folder, spares.pop());
  await makeDatabase(folder);
  await fill();
  const database = inUse.get(folder);
  const keeper = new pg.Pool({ connectionString: urlOf(database.name), max: 1, allowExitOnIdle: true });
  const statements = await remember(keeper.on("error", () => undefined));
  database.reset = () => keeper.query(statements);
}

/** A test that failed may have left more than rows changed. */
export async function releaseDatabase(folder, { failed }) {
  const database = inUse.get(folder);
  if (!inUse.delete(folder)) return;
  if (failed || !database.reset)
    return void (await server.query(`DROP DATABASE ${database.name} WITH (FORCE)`));
  await database.reset();
  spares.push(database);
}
