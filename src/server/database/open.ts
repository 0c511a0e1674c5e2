import "server-only";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { type Prisma, PrismaClient } from "./generated/client";
import { migrate } from "./migrate";
import { serialSqlite } from "./serial-sqlite";

export type Database = PrismaClient;

/** The database, or a transaction on it. */
export type Tables = Prisma.TransactionClient;

const TRANSACTION_MS = 30_000;

export function databaseFile(folder: string): string {
  return join(folder, "label-hub.db");
}

export function makeDataFolder(folder: string): void {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
}

export function openDatabase(folder: string): Database {
  makeDataFolder(folder);
  migrate(databaseFile(folder));
  return new PrismaClient({
    adapter: serialSqlite(databaseFile(folder)),
    // The fuller formats quote the query's arguments.
    errorFormat: "minimal",
    transactionOptions: { maxWait: TRANSACTION_MS, timeout: TRANSACTION_MS },
  });
}
