import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import module from "node:module";
import { join } from "node:path";
import { root } from "./run.mjs";
import { startPostgres } from "./servers.mjs";
import { installTestTools, schemaFor } from "./steps.mjs";

await installTestTools();

// A Node that has these hooks runs better-sqlite3 13, and has had no reason to compile 12.
module.registerHooks?.({
  resolve: (name, context, next) => next(name === "better-sqlite3" ? "better-sqlite3-13" : name, context),
});
const { schemaDiff } = await import("./schema-diff.mjs");

const name = process.argv[2];
if (!/^[a-z0-9_]+$/.test(name ?? "")) throw new Error("Usage: npm run migration <name_in_snake_case>");

const postgres = await startPostgres();
try {
  for (const [dialect, url] of [["sqlite"], ["postgresql", postgres.url]]) {
    const folder = join(root, "prisma/migrations", dialect);
    const existing = readdirSync(folder)
      .sort()
      .map((file) => readFileSync(join(folder, file), "utf8"));
    const sql = await schemaDiff(existing, schemaFor(dialect), url);
    const file = join(folder, `${String(existing.length + 1).padStart(4, "0")}_${name}.sql`);
    if (sql) writeFileSync(file, sql);
    console.log(sql ? `Wrote ${file}` : `The ${dialect} migrations already match the schema.`);
  }
} finally {
  await postgres.remove();
}
