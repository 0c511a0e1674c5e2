import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import type pg from "pg";
import { lockDataFolder } from "../database/lock";
import { migrate } from "../database/migrate";
import { MOVED } from "../database/folder";
import { connectTo, migratePostgres } from "../database/postgres";
import { SECRETS_ID, secretsFile } from "../secrets";
import { requireHub, setAside } from "./backup";

const BATCH = { rows: 500, bytes: 8 * 1024 * 1024 };

/** Each table after those that it refers to. */
function tablesInOrder(sqlite: Sqlite.Database): string[] {
  const names = (sql: string, ...values: string[]): string[] =>
    sqlite
      .prepare<string[], string>(sql)
      .pluck()
      .all(...values);
  const ordered = new Set<string>();
  function visit(table: string): void {
    for (const parent of names('SELECT "table" FROM pragma_foreign_key_list(?)', table))
      if (parent !== table) visit(parent);
    ordered.add(table);
  }
  names("SELECT name FROM sqlite_master WHERE type = 'table' AND name GLOB '[A-Z]*'").forEach(visit);
  return [...ordered];
}

/** PostgreSQL reads SQLite's times, JSON and booleans from their text. */
async function copyTable(sqlite: Sqlite.Database, client: pg.Client, table: string): Promise<number> {
  const select = sqlite.prepare<[], unknown[]>(`SELECT * FROM "${table}"`).raw().safeIntegers();
  const columns = select.columns().map(({ name }) => `"${name}"`);
  let [rows, bytes, copied] = [new Array<unknown[]>(), 0, 0];
  async function flush(): Promise<void> {
    const marks = rows.map((row, at) => `(${row.map((_, index) => `$${at * columns.length + index + 1}`)})`);
    if (rows.length > 0)
      copied +=
        (await client.query(`INSERT INTO "${table}" (${columns}) VALUES ${marks}`, rows.flat())).rowCount ??
        0;
    [rows, bytes] = [[], 0];
  }
  for (const row of select.iterate()) {
    rows.push(row);
    for (const value of row) if (typeof value === "string" || Buffer.isBuffer(value)) bytes += value.length;
    if (rows.length >= BATCH.rows || bytes >= BATCH.bytes) await flush();
  }
  await flush();

  const counting = await client.query<{ column_name: string }>(
    "SELECT column_name FROM information_schema.columns WHERE table_schema = current_schema() AND table_name = $1 AND column_default LIKE 'nextval%'",
    [table],
  );
  for (const { column_name: column } of counting.rows) {
    await client.query(
      `SELECT setval(pg_get_serial_sequence('"${table}"', '${column}'), max("${column}")) FROM "${table}"`,
    );
  }
  return copied;
}

/** Copies a whole SQLite hub into an empty PostgreSQL database, in one transaction. */
export async function moveToPostgres(folder: string, url: string): Promise<{ rows: number; kept: string }> {
  const file = requireHub(folder);
  const unlock = lockDataFolder(folder);
  let [client, sqlite]: [pg.Client?, Sqlite.Database?] = [];
  try {
    migrate(file);
    sqlite = new Sqlite(file);
    client = await connectTo(url);
    await client.query("BEGIN");
    await migratePostgres(client);
    if ((await client.query('SELECT 1 FROM "Organization"')).rowCount)
      throw new Error("That database holds a hub already. Give an empty one.");
    let rows = 0;
    for (const table of tablesInOrder(sqlite)) rows += await copyTable(sqlite, client, table);
    if (existsSync(secretsFile(folder))) {
      await client.query('INSERT INTO "Secret" (id, value) VALUES ($1, $2)', [
        SECRETS_ID,
        readFileSync(secretsFile(folder), "utf8"),
      ]);
    }
    await client.query("COMMIT");
    sqlite.close();
    // Served again by mistake, it would print the waiting jobs a second time.
    const kept = join(folder, MOVED + Date.now());
    setAside(folder, kept);
    return { rows, kept };
  } finally {
    sqlite?.close();
    await client?.end();
    unlock();
  }
}
