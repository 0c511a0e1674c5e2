import { createHash } from "node:crypto";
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
const made = new Set();
const nameOf = (folder) => `hub_${createHash("sha1").update(folder).digest("hex")}`;

/** Hubs and commands with the same data folder get the same database. */
export function sharedSettings(folder) {
  if (!made.has(folder)) return {};
  return {
    DATABASE_URL: new URL(nameOf(folder), TEST_POSTGRES_URL).href,
    REDIS_URL: `${TEST_REDIS_URL}/${VITEST_POOL_ID}`,
  };
}

export async function makeDatabase(folder, like?) {
  if (!onPostgres || made.has(folder)) return;
  made.add(folder);
  await server.query(`CREATE DATABASE ${nameOf(folder)} TEMPLATE ${like ? nameOf(like) : "template1"}`);
  const redis = new Redis(sharedSettings(folder).REDIS_URL);
  await redis.flushdb().finally(() => redis.disconnect());
}

export async function dropDatabase(folder) {
  if (made.delete(folder)) await server.query(`DROP DATABASE ${nameOf(folder)} WITH (FORCE)`);
}
