import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { dependencyFile, setPackageRoot } from "@/package/files";
import { backUp } from "../backup/backup";
import { lockDataFolder } from "./lock";
import { databaseFile } from "./folder";
import { openDatabase } from "./open";
import { serialSqlite } from "./serial-sqlite";
import { loadSqlite } from "./sqlite";

let root: string;

beforeEach(() => {
  root = mkdtempSync(join(tmpdir(), "label-hub-sqlite-"));
  cpSync("prisma/migrations", join(root, "prisma/migrations"), { recursive: true });
  writeFileSync(databaseFile(root), "");
});

afterEach(() => {
  setPackageRoot(process.cwd());
  rmSync(root, { recursive: true, force: true });
});

function install(name: string, source: string): void {
  const file = join(root, "node_modules", name, "index.js");
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, source);
}

/** Like the real one, it loads its binary with the first database. */
const failing = (message: string): string =>
  `module.exports = function () { throw new Error(${JSON.stringify(message)}); };`;
const working = (release: number): string =>
  `module.exports = class { static release = ${release}; close() {} };`;

const FAULTS = {
  "is not installed": () => undefined,
  "is not built": () => {
    for (const path of ["better-sqlite3/lib", "better-sqlite3/package.json", "bindings", "file-uri-to-path"])
      cpSync(dependencyFile(path), join(root, "node_modules", path), { recursive: true });
  },
  "was built for another version of Node": () =>
    install(
      "better-sqlite3",
      failing("was compiled against a different Node.js version using\nNODE_MODULE_VERSION 1."),
    ),
  "cannot load (invalid ELF header)": () => install("better-sqlite3", failing("invalid ELF header")),
};

describe.each(Object.entries(FAULTS))("a database module that %s", (cause, arrange) => {
  test.each<[string, () => unknown]>([
    ["locking", () => lockDataFolder(root)],
    ["opening", () => openDatabase(root)],
    ["backing up", () => backUp(root, join(root, "hub.backup"))],
    ["Prisma's adapter", () => serialSqlite(databaseFile(root)).connect()],
  ])("is named by %s, with the remedy", async (_, use) => {
    arrange();
    setPackageRoot(root);
    await expect(async () => use()).rejects.toThrow(`better-sqlite3 ${cause}. Install Label Hub again`);
  });
});

test("the release that ships its binaries is used wherever Node can run it", () => {
  install("better-sqlite3-13", working(13));
  install("better-sqlite3", working(12));
  setPackageRoot(root);
  expect(loadSqlite()).toHaveProperty("release", Number(process.versions.napi) >= 10 ? 13 : 12);
});

test("a compiled release stands in where the shipped binaries do not fit", () => {
  install("better-sqlite3-13", failing("version `GLIBC_2.34' not found"));
  install("better-sqlite3", working(12));
  setPackageRoot(root);
  expect(loadSqlite()).toHaveProperty("release", 12);
});
