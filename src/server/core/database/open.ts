import "server-only";
import { closingForGood } from "./closing";
import { databaseFile, makeDataFolder, refuseIfMoved } from "./folder";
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

export function openDatabase(folder: string, onWrite?: () => void): Database {
  refuseIfMoved(folder);
  makeDataFolder(folder);
  migrate(databaseFile(folder));
  const adapter = closingForGood(serialSqlite(databaseFile(folder), onWrite));
  return new PrismaClient({ ...CLIENT_OPTIONS, adapter });
}
