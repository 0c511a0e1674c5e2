import {
  chmodSync,
  closeSync,
  copyFileSync,
  existsSync,
  fsyncSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import { basename, join } from "node:path";
import { Mutex } from "async-mutex";
import type Sqlite from "better-sqlite3";
import { lockDataFolder } from "../database/lock";
import { migrate, snapshot } from "../database/migrate";
import { databaseFile, makeDataFolder } from "../database/folder";
import { loadSqlite } from "../database/sqlite";
import { secretsFile } from "../secrets";

// A backup is the SQLite database with one more table, `_backup`, which holds secrets.json.

export function withSqlite<Result>(file: string, work: (sqlite: Sqlite.Database) => Result): Result {
  const sqlite = new (loadSqlite())(file, { fileMustExist: true });
  try {
    return work(sqlite);
  } finally {
    sqlite.close();
  }
}

function moveIntoPlace(from: string, to: string): void {
  const descriptor = openSync(from, "r+");
  fsyncSync(descriptor);
  closeSync(descriptor);
  renameSync(from, to);
}

export function requireHub(folder: string): string {
  if (!existsSync(databaseFile(folder)))
    throw new Error(`There is no hub in ${folder}. PRINTER_HUB_DATA_DIR names another folder.`);
  return databaseFile(folder);
}

export function backupName(): string {
  return `label-hub-${new Date().toISOString().slice(0, 19).replaceAll(":", "")}.backup`;
}

function addSecrets(folder: string, file: string): void {
  withSqlite(file, (copy) => {
    copy.exec("PRAGMA journal_mode = DELETE; CREATE TABLE _backup (secrets TEXT)");
    const secrets = existsSync(secretsFile(folder)) ? readFileSync(secretsFile(folder), "utf8") : null;
    copy.prepare("INSERT INTO _backup VALUES (?)").run(secrets);
  });
}

/** Takes one consistent moment of a hub that may be serving. */
export function backUp(folder: string, file: string): void {
  if (existsSync(file)) throw new Error(`${file} exists already. Choose another name.`);
  const unfinished = `${file}.unfinished`;
  try {
    withSqlite(requireHub(folder), (sqlite) => snapshot(sqlite, unfinished));
    addSecrets(folder, unfinished);
    moveIntoPlace(unfinished, file);
  } finally {
    rmSync(unfinished, { force: true });
  }
}

const PAGES_AT_ONCE = 1000;
const downloading = new Mutex();

/** The same from inside the hub, a few pages at a time so that it goes on printing. The file has no name any more. */
export function openBackup(folder: string): Promise<FileHandle> {
  return downloading.runExclusive(async () => {
    // Always the same, so that what a crash leaves behind is replaced.
    const unfinished = join(folder, "download.unfinished");
    const sqlite = new (loadSqlite())(requireHub(folder), { fileMustExist: true });
    try {
      writeFileSync(unfinished, "", { mode: 0o600 });
      // The open read holds one moment. Without it, each write of the hub's would start the copy over.
      sqlite.exec("BEGIN; SELECT 1 FROM _migrations");
      await sqlite.backup(unfinished, { progress: () => PAGES_AT_ONCE });
      addSecrets(folder, unfinished);
      return await open(unfinished);
    } finally {
      sqlite.close();
      rmSync(unfinished, { force: true });
    }
  });
}

const WAS_OPEN =
  "This job was open when the backup was made, and may have printed since. Look, then resume or cancel it.";

function takeSecrets(file: string, shownAs: string): string | null {
  try {
    return withSqlite(file, (sqlite) => {
      if (sqlite.pragma("integrity_check", { simple: true }) !== "ok") throw new Error("it is damaged");
      const secrets = sqlite.prepare<[], string | null>("SELECT secrets FROM _backup").pluck().get();
      sqlite.exec("PRAGMA secure_delete = ON; DROP TABLE _backup");
      return secrets ?? null;
    });
  } catch (cause) {
    throw new Error(`${shownAs} is not a whole backup of Label Hub.`, { cause });
  }
}

/** Nothing is replaced until the backup has proved sound, and what is replaced is kept. */
export function restore(folder: string, file: string): { kept: string | null; interrupted: number } {
  if (!existsSync(file)) throw new Error(`There is no file ${file}.`);
  const unlock = lockDataFolder(folder);
  const [database, incoming] = [databaseFile(folder), join(folder, "restoring.db")];
  try {
    copyFileSync(file, incoming);
    chmodSync(incoming, 0o600);
    const secrets = takeSecrets(incoming, file);
    migrate(incoming, undefined, { shownAs: file, copyFirst: false });
    const { changes: interrupted } = withSqlite(incoming, (sqlite) =>
      sqlite
        .prepare(
          `UPDATE Job SET state = 'interrupted', errorCode = 'restored', errorMessage = ?, cancelRequested = 0, nextLabel = NULL, finishedAt = updatedAt
           WHERE state IN ('queued', 'paused', 'printing')`,
        )
        .run(WAS_OPEN),
    );

    // A write-ahead log that was left behind would be replayed onto the restored database.
    const kept = filesOf(folder).some(existsSync) ? join(folder, `before-restore-${Date.now()}`) : null;
    if (kept) setAside(folder, kept);
    if (secrets) writeFileSync(secretsFile(folder), secrets, { mode: 0o600, flush: true });
    moveIntoPlace(incoming, database);
    return { kept, interrupted };
  } finally {
    rmSync(incoming, { force: true });
    unlock();
  }
}

/** Moves the hub's files into a folder of their own, without opening them: they may be damaged. */
export function setAside(folder: string, aside: string): void {
  makeDataFolder(aside);
  for (const file of filesOf(folder).filter(existsSync)) renameSync(file, join(aside, basename(file)));
}

function filesOf(folder: string): string[] {
  return [...["", "-wal", "-shm"].map((suffix) => databaseFile(folder) + suffix), secretsFile(folder)];
}
