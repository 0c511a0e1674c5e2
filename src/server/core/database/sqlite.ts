import { dirname } from "node:path";
import type BetterSqlite3 from "better-sqlite3";
import { packageFile } from "@/package/files";

// 13 ships its binaries, but crashes a Node without Node-API 10. 12 needs its install script to have run.
const RELEASES = [...(Number(process.versions.napi) >= 10 ? ["better-sqlite3-13"] : []), "better-sqlite3"];

function whatIsWrong(error?: Error): string {
  if (!error) return "is not installed";
  if (error.message.includes("Could not locate the bindings file")) return "is not built";
  if (/NODE_MODULE_VERSION|did not self-register/.test(error.message))
    return "was built for another version of Node";
  return `cannot load (${error.message})`;
}

/** The first release of better-sqlite3 that works here. Otherwise it throws the cause and the remedy. */
export function loadSqlite(): typeof BetterSqlite3 {
  // An imported `createRequire` would be rewritten by the bundler.
  const load = process.getBuiltinModule("node:module").createRequire(packageFile("package.json"));
  let cause: Error | undefined;
  let compile = "";
  for (const name of RELEASES) {
    try {
      if (name === "better-sqlite3")
        compile = `: with those, run "npm run install" in ${dirname(dirname(load.resolve(name)))}`;
      const Release: typeof BetterSqlite3 = load(name);
      // The binary loads with the first database.
      new Release(":memory:").close();
      return Release;
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      if (!("code" in error && error.code === "MODULE_NOT_FOUND")) cause ??= error;
    }
  }
  throw new Error(
    `The database module better-sqlite3 ${whatIsWrong(cause)}. Install Label Hub again with the Node that runs it, now ${process.version}. ` +
      `Node 22.14 and later need no compiler on x64 and arm64. Others need g++, make and python3${compile}.`,
    { cause },
  );
}

/**
 * The command's bundle and the tests put this in the place of "better-sqlite3", for Prisma's adapter too. It loads
 * nothing until a database is opened, so a hub on PostgreSQL runs without SQLite.
 */
export default function Sqlite(...args: Parameters<typeof BetterSqlite3>): BetterSqlite3.Database {
  return new (loadSqlite())(...args);
}
