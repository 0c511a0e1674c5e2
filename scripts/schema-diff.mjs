import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PrismaBetterSqlite3 } from "@prisma/adapter-better-sqlite3";
import { PrismaPg } from "@prisma/adapter-pg";
import { bindMigrationAwareSqlAdapterFactory } from "@prisma/driver-adapter-utils";
import * as engine from "@prisma/schema-engine-wasm/schema_engine_bg";
import Database from "better-sqlite3";
import pg from "pg";
import { root } from "./run.mjs";

// Prisma's own `migrate diff` needs a binary from outside the registry. This is the same engine as WebAssembly.
const wasm = readFileSync(join(root, "node_modules/@prisma/schema-engine-wasm/schema_engine_bg.wasm"));
const { instance } = await WebAssembly.instantiate(wasm, { "./schema_engine_bg.js": engine });
engine.__wbg_set_wasm(instance.exports);
instance.exports.__wbindgen_start?.();

const DRIFT = 2;

async function migrated(sql, folder, postgresUrl) {
  if (!postgresUrl) {
    const file = join(folder, "diff.db");
    new Database(file).exec(sql).close();
    return new PrismaBetterSqlite3({ url: file });
  }
  const pool = new pg.Pool({ connectionString: postgresUrl, allowExitOnIdle: true }).on("error", () => {});
  await pool.query(sql);
  // The adapter refuses the catalogue's own "char" and "name" types, which are text all the same.
  const asText = { 18: 25, 19: 25, 1002: 1009, 1003: 1009 };
  const query = pool.query.bind(pool);
  pool.query = async (...args) => {
    const result = await query(...args);
    for (const field of result.fields ?? []) field.dataTypeID = asText[field.dataTypeID] ?? field.dataTypeID;
    return result;
  };
  return new PrismaPg(pool);
}

/**
 * The SQL that takes a database made by `migrations` to `schema`, or null if they agree. It is SQLite's, unless
 * the address of an empty PostgreSQL database is given.
 */
export async function schemaDiff(migrations, schema, postgresUrl) {
  const folder = mkdtempSync(join(tmpdir(), "label-hub-diff-"));
  try {
    const adapter = bindMigrationAwareSqlAdapterFactory(
      await migrated(migrations.join("\n"), folder, postgresUrl),
    );
    const schemaEngine = await engine.SchemaEngine.new(
      { datamodels: [["schema.prisma", schema]] },
      () => {},
      adapter,
    );
    const files = [{ path: "schema.prisma", content: schema }];
    const { exitCode, stdout } = await schemaEngine.diff({
      from: { tag: "schemaDatasource", files, configDir: folder },
      to: { tag: "schemaDatamodel", files },
      script: true,
      exitCode: true,
      filters: { externalTables: [], externalEnums: [] },
    });
    return exitCode === DRIFT ? stdout : null;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
