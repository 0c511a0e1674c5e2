import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./run.mjs";
import { schemaDiff } from "./schema-diff.mjs";

const name = process.argv[2];
if (!/^[a-z0-9_]+$/.test(name ?? "")) throw new Error("Usage: npm run migration <name_in_snake_case>");

const folder = join(root, "prisma/migrations/sqlite");
const existing = readdirSync(folder)
  .sort()
  .map((file) => readFileSync(join(folder, file), "utf8"));
const sql = await schemaDiff(existing, readFileSync(join(root, "prisma/schema.prisma"), "utf8"));
if (sql) {
  const file = join(folder, `${String(existing.length + 1).padStart(4, "0")}_${name}.sql`);
  writeFileSync(file, sql);
  console.log(`Wrote ${file}`);
} else {
  console.log("The migrations already match the schema.");
}
