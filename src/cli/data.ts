import { resolve } from "node:path";
import { backUp, backupName, restore } from "@/server/core/backup/backup";
import { readSettings } from "@/server/core/settings/settings";

function sqliteFolder(): string {
  const { DATABASE_URL, DATA_DIR } = readSettings(process.env);
  if (DATABASE_URL)
    throw new Error("This hub is in PostgreSQL. Use pg_dump and pg_restore, as docs/cluster.md describes.");
  return DATA_DIR;
}

export function backup(file = backupName()): void {
  backUp(sqliteFolder(), resolve(file));
  console.log(file);
}

export function restoreFrom(file: string): void {
  const { kept, interrupted } = restore(sqliteFolder(), resolve(file));
  console.log(`Restored ${file}.${kept ? ` What was there before is in ${kept}.` : ""}`);
  if (interrupted > 0)
    console.log(`Jobs that were open may have printed since, so ${interrupted} are now interrupted.`);
  console.log(
    "Keys, people and serial counters are as they were then. Redo revocations, and move counters forward.",
  );
}

export async function migrateTo(url: string): Promise<void> {
  const { DATA_DIR } = readSettings({ ...process.env, PRINTER_HUB_DATABASE_URL: url });
  const { moveToPostgres } = await import("@/server/core/backup/move");
  const { rows, kept } = await moveToPostgres(DATA_DIR, url);
  console.log(
    `Moved ${rows} rows. Set PRINTER_HUB_DATABASE_URL, then start the hub. The SQLite files are in ${kept}.`,
  );
}
