import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { everythingIn, expectWhole, storedHub } from "#test/formats";
import { tempFolder, testHub } from "#test/hub";
import { codeOf } from "#test/people";
import { onPostgres } from "#test/postgres";
import { startCommand } from "#test/process";
import { migrate, shippedMigrations } from "../database/migrate";
import { databaseFile } from "../database/folder";
import { openDatabase } from "../database/open";
import { backUp, restore, withSqlite } from "./backup";

const run = (DATA_DIR, ...args) => startCommand(args, { DATA_DIR }).ended;

describe.skipIf(onPostgres)("on SQLite", () => {
  test("data of the first released format opens, whole", async () => {
    await expectWhole(await testHub({ folder: storedHub(tempFolder()) }));
  });

  test("a backup made while serving restores to the same hub, which prints no open job by itself", async () => {
    const [t, file, elsewhere] = [
      await testHub(),
      join(tempFolder(), "hub.backup"),
      join(tempFolder(), "new"),
    ];
    const { access_token } = await t.admin.ok("POST", "/api/v1/api-keys/validate");
    const done = await t.admin.until((await t.admin.print("Before")).body.job_id, { state: "done" });
    await t.admin.ok("POST", "/api/printers/virtual/pause");
    const open = (await t.admin.print("Waiting")).body.job_id;

    expect(await run(t.folder, "backup", file)).toMatchObject({ code: 0 });
    const later = await t.key("read");
    expect(statSync(file).mode & 0o777).toBe(0o600);
    expect((await run(t.folder, "backup", file)).stderr).toContain("exists already");
    expect((await run(t.folder, "restore", file)).stderr).toContain("Another Label Hub is serving");
    expect(await run(elsewhere, "restore", file)).toMatchObject({ code: 0 });

    const again = await testHub({ folder: elsewhere, env: { BOOTSTRAP_KEY: t.adminKey } });
    expect(await again.anonymous.with({ authorization: `Bearer ${access_token}` }).job(done.id)).toEqual(
      done,
    );
    expect(await again.admin.job(open)).toMatchObject({ state: "interrupted", error_code: "restored" });
    expect(await codeOf(again.as(later.plaintext).get("/api/whoami"))).toBe("invalid_key");
  });

  test("a round trip changes no row but those of open jobs, and keeps what it replaces", async () => {
    const [folder, file] = [storedHub(tempFolder()), join(tempFolder(), "hub.backup")];
    const before = await everythingIn(openDatabase(folder));
    backUp(folder, file);
    const { kept, interrupted } = restore(folder, file);
    const after = await everythingIn(openDatabase(folder));
    const ended = ({ job }) => job.filter(({ state }) => state === "done");
    expect([interrupted, { ...after, job: ended(after) }]).toEqual([1, { ...before, job: ended(before) }]);
    expect(await everythingIn(openDatabase(kept))).toEqual(before);
  });

  test("what is left of a deleted database is set aside too", () => {
    const [folder, file] = [tempFolder(), join(tempFolder(), "hub.backup")];
    backUp(storedHub(tempFolder()), file);
    for (const name of ["label-hub.db-wal", "secrets.json"]) writeFileSync(join(folder, name), "Left behind");
    expect(readdirSync(restore(folder, file).kept).sort()).toEqual(["label-hub.db-wal", "secrets.json"]);
  });

  test("a cut, foreign or newer backup is refused, and the hub stays as it was", () => {
    const [folder, other] = [storedHub(tempFolder()), tempFolder()];
    const [whole, cut, text] = ["whole", "cut", "text"].map((name) => join(other, name));
    backUp(folder, whole);
    writeFileSync(cut, readFileSync(whole).subarray(0, 20_000));
    writeFileSync(text, "Not a backup");
    withSqlite(whole, (sqlite) =>
      sqlite.exec("INSERT INTO _migrations (name, applied_at) VALUES ('9999_future', '')"),
    );
    const before = readFileSync(databaseFile(folder));
    for (const file of [cut, text, databaseFile(folder)])
      expect(() => restore(folder, file)).toThrow("not a whole backup");
    expect(() => restore(folder, whole)).toThrow("newer Label Hub");
    expect(readFileSync(databaseFile(folder)).equals(before)).toBe(true);
  });

  test("the database is copied before a migration, and not otherwise", () => {
    const folder = tempFolder();
    const copies = () => readdirSync(folder).filter((name) => name.includes("before"));
    migrate(databaseFile(folder));
    migrate(databaseFile(folder));
    expect(copies()).toEqual([]);
    migrate(databaseFile(folder), [
      ...shippedMigrations(),
      { name: "9999_next", sql: "DROP TABLE Handover" },
    ]);
    expect(copies()).toEqual(["label-hub.db.before-9999_next"]);
    expect(
      withSqlite(join(folder, copies()[0]), (copy) => copy.prepare("SELECT * FROM Handover").all()),
    ).toEqual([]);
  });
});
