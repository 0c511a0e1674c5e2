import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PrismaBetterSqlite3 } from "@prisma/adapter-better-sqlite3";
import { bindMigrationAwareSqlAdapterFactory } from "@prisma/driver-adapter-utils";
import * as engine from "@prisma/schema-engine-wasm/schema_engine_bg";
import Database from "better-sqlite3";
import { root } from "./run.mjs";

// Prisma's own `migrate diff` needs a binary from outside the registry. This is the same engine as WebAssembly.
const wasm = readFileSync(join(root, "node_modules/@prisma/schema-engine-wasm/schema_engine_bg.wasm"));
const { instance } = await WebAssembly.instantiate(wasm, { "./schema_engine_bg.js": engine });
engine.__wbg_set_wasm(instance.exports);
instance.exports.__wbindgen_start?.();

const DRIFT = 2;

/** The SQL that takes a database made by `migrations` to `schema`, or null if they agree. */
export async function schemaDiff(migrations, schema) {
  const folder = mkdtempSync(join(tmpdir(), "label-hub-diff-"));
  try {
    const file = join(folder, "diff.db");
    new Database(file).exec(migrations.join("\n")).close();
    const adapter = bindMigrationAwareSqlAdapterFactory(new PrismaBetterSqlite3({ url: file }));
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
