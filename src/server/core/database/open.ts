import "server-only";
import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { type Prisma, PrismaClient } from "./generated/client";
import { type Dialect, migrate } from "./migrate";
import { serialSqlite } from "./serial-sqlite";

export type Database = PrismaClient;

/** The database, or a transaction on it. */
export type Tables = Prisma.TransactionClient;

export interface Storage {
  db: Database;
  dialect: Dialect;
  /** Goes up with each write. Null where other instances write too. */
  writes(): number | null;
}

export const CLIENT_OPTIONS = {
  // The fuller formats quote the query's arguments.
  errorFormat: "minimal",
  transactionOptions: { maxWait: 30_000, timeout: 30_000 },
} as const;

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

export function openDatabase(folder: string, onWrite?: () => void): Database {
  refuseIfMoved(folder);
  makeDataFolder(folder);
  migrate(databaseFile(folder));
  return new PrismaClient({ ...CLIENT_OPTIONS, adapter: serialSqlite(databaseFile(folder), onWrite) });
}
