import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { shippedMigrations } from "@/server/core/database/migrate";
import { databaseFile } from "@/server/core/database/folder";
import { openDatabase } from "@/server/core/database/open";
import { openPostgres } from "@/server/core/database/postgres";
import { schemaDiff } from "../../scripts/schema-diff.mjs";
import { schemaFor } from "../../scripts/steps.mjs";
import { everythingIn, expectWhole, storedHub } from "../formats";
import { tempFolder, testHub } from "../hub";
import { makeDatabase, sharedSettings, sql } from "../postgres";
import { startCommand } from "../process";

async function emptyDatabase() {
  const folder = tempFolder();
  await makeDatabase(folder);
  return { folder, url: sharedSettings(folder).DATABASE_URL };
}

test("PostgreSQL's migrations and the schema agree, and a change to the schema is noticed", async () => {
  const migrations = shippedMigrations("postgresql").map(({ sql }) => sql);
  const schema = schemaFor("postgresql");
  expect(await schemaDiff(migrations, schema, (await emptyDatabase()).url)).toBeNull();
  const changed = schema.replace("model Printer {", "model Printer {\n  colour String?");
  expect(await schemaDiff(migrations, changed, (await emptyDatabase()).url)).toContain('"colour"');
});

test("a database from a newer version is refused", async () => {
  const { url } = await emptyDatabase();
  await (await openPostgres(url)).$disconnect();
  await sql(url, "INSERT INTO _migrations (name, applied_at) VALUES ('9999_future', '')");
  await expect(openPostgres(url)).rejects.toThrow("newer Label Hub");
});

test("migrate-to moves a SQLite hub over, whole, and only into an empty database", async () => {
  const [DATA_DIR, { folder, url }] = [storedHub(tempFolder()), await emptyDatabase()];
  const move = (from) => startCommand(["migrate-to", url], { DATA_DIR: from }).ended;
  const before = await everythingIn(openDatabase(DATA_DIR));

  expect(await move(DATA_DIR)).toMatchObject({ code: 0 });

  const { secret: _moved, ...after } = await everythingIn(await openPostgres(url));
  expect({ ...after, secret: [] }).toEqual(before);
  expect(existsSync(databaseFile(DATA_DIR))).toBe(false);
  await expectWhole(await testHub({ folder }));
  for (const command of [["serve"], ["key", "create"]]) {
    expect(await startCommand(command, { DATA_DIR, DATABASE_URL: "", REDIS_URL: "" }).ended).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^[^\n]*moved to PostgreSQL/),
    });
  }
  expect(existsSync(databaseFile(DATA_DIR))).toBe(false);

  const another = storedHub(tempFolder());
  expect(await move(another)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("holds a hub already"),
  });
  expect(existsSync(databaseFile(another))).toBe(true);
});
