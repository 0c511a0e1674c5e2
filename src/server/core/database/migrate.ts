import { closeSync, openSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type Sqlite from "better-sqlite3";
import { packageFile } from "@/package/files";
import { loadSqlite } from "./sqlite";

export interface Migration {
  name: string;
  sql: string;
}

export type Dialect = "sqlite" | "postgresql";

export function shippedMigrations(dialect: Dialect = "sqlite"): Migration[] {
  const folder = packageFile("prisma/migrations", dialect);
  return readdirSync(folder)
    .sort()
    .map((file) => ({ name: file.replace(/\.sql$/, ""), sql: readFileSync(join(folder, file), "utf8") }));
}

function appliedIn(sqlite: Sqlite.Database): string[] {
  const ledger = sqlite.prepare("SELECT 1 FROM sqlite_master WHERE name = '_migrations'").get();
  return ledger ? sqlite.prepare<[], string>("SELECT name FROM _migrations").pluck().all() : [];
}

export function requireKnown(what: string, applied: string[], migrations: Migration[]): void {
  const unknown = applied.find((name) => !migrations.some((known) => known.name === name));
  if (unknown) throw new Error(`${what} was written by a newer Label Hub (${unknown}). Upgrade to open it.`);
}

/** A consistent copy that only its owner can read. */
export function snapshot(sqlite: Sqlite.Database, file: string): void {
  writeFileSync(file, "", { mode: 0o600 });
  sqlite.prepare("VACUUM INTO ?").run(file);
}

/** Applies what is missing, each migration with its ledger row in one transaction. */
export function migrate(
  file: string,
  migrations = shippedMigrations(),
  { shownAs = file, copyFirst = true } = {},
): void {
  // SQLite would create the file readable by everyone. Closing a descriptor would drop its locks, hence "wx".
  try {
    closeSync(openSync(file, "wx", 0o600));
  } catch {
    // It exists, or SQLite is about to say why it cannot.
  }
  const sqlite = new (loadSqlite())(file);
  try {
    const applied = appliedIn(sqlite);
    requireKnown(shownAs, applied, migrations);
    const missing = migrations.filter(({ name }) => !applied.includes(name));
    const [next] = missing;
    if (next && applied.length > 0 && copyFirst) snapshot(sqlite, `${file}.before-${next.name}`);

    // Rebuilding a table drops the old one, which must not cascade.
    sqlite.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = OFF");
    const apply = sqlite.transaction(({ name, sql }: Migration) => {
      if (appliedIn(sqlite).includes(name)) return;
      sqlite.exec(
        "CREATE TABLE IF NOT EXISTS _migrations (name TEXT PRIMARY KEY, applied_at TEXT NOT NULL, checked_at TEXT)",
      );
      sqlite.exec(sql);
      if (sqlite.prepare("PRAGMA foreign_key_check").get())
        throw new Error(`${name} would leave rows orphaned.`);
      sqlite
        .prepare("INSERT INTO _migrations (name, applied_at) VALUES (?, ?)")
        .run(name, new Date().toISOString());
    });
    for (const migration of missing) apply.immediate(migration);
  } finally {
    sqlite.close();
  }
}
