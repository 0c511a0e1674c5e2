import { join } from "node:path";
import { makeDataFolder } from "./folder";
import { loadSqlite } from "./sqlite";

/**
 * Two hubs on one folder would print each other's jobs. The lock is the system's own, taken through SQLite,
 * so it goes with the process however that ends. Returns the way to let go.
 */
export function lockDataFolder(folder: string): () => void {
  const Sqlite = loadSqlite();
  let lock: InstanceType<typeof Sqlite> | undefined;
  try {
    makeDataFolder(folder);
    lock = new Sqlite(join(folder, "serve.lock"), { timeout: 1000 });
    lock.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    return lock.close.bind(lock);
  } catch (cause) {
    lock?.close();
    const busy = cause instanceof Sqlite.SqliteError && cause.code === "SQLITE_BUSY";
    const message = busy
      ? `Another Label Hub is serving from ${folder}. Stop it, or set PRINTER_HUB_DATA_DIR to another folder.`
      : `Cannot write to the data folder ${folder}. Fix its permissions, or set PRINTER_HUB_DATA_DIR.`;
    throw new Error(message, { cause });
  }
}
