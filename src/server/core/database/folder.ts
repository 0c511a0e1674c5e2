import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";

export function databaseFile(folder: string): string {
  return join(folder, "label-hub.db");
}

export function makeDataFolder(folder: string): void {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
}

/** How the name begins of the folder where `migrate-to` leaves the SQLite files. */
export const MOVED = "before-move-";

/** An empty hub in its place would look as if everything had been lost. */
export function refuseIfMoved(folder: string): void {
  if (existsSync(databaseFile(folder)) || !existsSync(folder)) return;
  const kept = readdirSync(folder).find((name) => name.startsWith(MOVED));
  if (kept) {
    throw new Error(
      `The hub in ${folder} has moved to PostgreSQL. Set PRINTER_HUB_DATABASE_URL. To start a new hub there, take ${kept} out of the folder.`,
    );
  }
}
