import { readFileSync, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import Sqlite from "better-sqlite3";
import { expect, onTestFinished, test } from "vitest";
import { tempFolder, testHub } from "#test/hub";
import { schemaDiff } from "../../../../scripts/schema-diff.mjs";
import { migrate, shippedMigrations } from "./migrate";
import { databaseFile } from "./folder";
import { openDatabase } from "./open";

const schema = readFileSync("prisma/schema.prisma", "utf8");
const scripts = () => shippedMigrations().map(({ sql }) => sql);

test("the migrations make the schema", async () => {
  expect(await schemaDiff(scripts(), schema)).toBeNull();
});

test("the check notices drift on either side", async () => {
  const ahead = schema.replace("model Job {", "model Job {\n  forgotten String?");
  expect(await schemaDiff(scripts(), ahead)).toContain("forgotten");
  expect(await schemaDiff([...scripts(), "CREATE TABLE stray (id TEXT);"], schema)).toContain("stray");
});

test("a database from a newer release is refused and left as it is", async () => {
  const folder = tempFolder();
  const file = databaseFile(folder);
  migrate(file, [...shippedMigrations(), { name: "9999_future", sql: "CREATE TABLE future (id TEXT)" }]);
  const before = readFileSync(file);

  await expect(testHub({ folder })).rejects.toThrow(/newer Label Hub \(9999_future\)/);
  expect(readFileSync(file).equals(before)).toBe(true);
});

test("a migration that fails leaves nothing of itself, and one that is applied is not run again", () => {
  const file = databaseFile(tempFolder());
  const first = { name: "1", sql: "CREATE TABLE one (id TEXT)" };
  const second = { name: "2", sql: "CREATE TABLE two (id TEXT)" };
  expect(() => migrate(file, [first, { ...second, sql: `${second.sql}; nonsense` }])).toThrow(/syntax/);
  migrate(file, [first, second]);

  const sqlite = new Sqlite(file);
  onTestFinished(() => void sqlite.close());
  expect(sqlite.prepare("SELECT name FROM _migrations").pluck().all()).toEqual(["1", "2"]);
});

test("a write made during someone else's transaction survives its rollback", async () => {
  const db = openDatabase(tempFolder());
  onTestFinished(() => db.$disconnect());
  await db.$executeRaw`CREATE TABLE notes (text TEXT)`;
  let begun;
  const open = new Promise((resolve) => (begun = resolve));
  const doomed = db.$transaction(async (tx) => {
    await tx.$executeRaw`INSERT INTO notes VALUES ('inside')`;
    begun();
    await sleep(50);
    throw new Error("rolled back");
  });
  await open;
  await Promise.all([db.$executeRaw`INSERT INTO notes VALUES ('outside')`, expect(doomed).rejects.toThrow()]);
  expect(await db.$queryRaw`SELECT text FROM notes`).toEqual([{ text: "outside" }]);
});

test("every commit is synced, to a file that only its owner can read", async () => {
  const { hub, folder } = await testHub({ folder: tempFolder() });
  const FULL = 2;
  expect(Number((await hub.db.$queryRaw`PRAGMA synchronous`)[0].synchronous)).toBe(FULL);
  expect(statSync(databaseFile(folder)).mode & 0o077).toBe(0);
});
