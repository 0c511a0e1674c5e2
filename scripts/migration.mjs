import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./run.mjs";
import { schemaDiff } from "./schema-diff.mjs";
import { startPostgres } from "./servers.mjs";
import { schemaFor } from "./steps.mjs";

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
