import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";
import { THRIFTY_V8 } from "./scripts/run.mjs";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

const PRISMA = /@prisma\/client\/runtime\/client\.mjs$/;

const TESTS = ["src", "test"]
  .flatMap((top) => readdirSync(path(top), { recursive: true }).map((file) => `${top}/${file}`))
  .filter((file) => file.endsWith(".test.ts"));

const mentions = (file, pattern) => pattern.test(readFileSync(file, "utf8"));

const SUITES = {
  usual: { include: ["src/**/*.test.ts", "test/*.test.ts"] },
  // The server's tests again, on PostgreSQL, and those of several instances. Three files are about SQLite itself.
  cluster: {
    include: ["src/server/**/*.test.ts", "test/{access,organizations}.test.ts", "test/cluster/*.test.ts"],
    exclude: ["**/database/{database,kept-statements,storage}.test.ts"],
  },
  soak: { include: ["test/soak/*.test.ts", ...TESTS.filter((file) => mentions(path(file), /#test\/cases/))] },
};

/** The files of a worker share its modules, which saves most imports, unless they mock one. */
const projectsOf = ({ exclude = [], ...suite }) =>
  [true, false].map((isolate) => ({
    extends: true,
    test: {
      ...suite,
      name: isolate ? "mocked" : "plain",
      isolate,
      exclude: [...exclude, ...TESTS.filter((file) => mentions(path(file), /vi\.mock\(/) !== isolate)],
    },
  }));

/** Once the date has been moved ahead, a process's ids stay ahead of every other process's. So those files come last. */
class DatedLast extends BaseSequencer {
  async sort(files) {
    const isDated = ({ moduleId, project }) =>
      !project.config.isolate && mentions(moduleId, /skipSeconds|skipDays|useFakeTimers/);
    return (await super.sort(files)).sort((a, b) => isDated(a) - isDated(b));
  }
}

/** Each Prisma client unpacks the schema into 8 MB of arrays, and each test has a new client. Here they share them. */
const sharedSchema = {
  name: "shared-schema",
  transform(code, id) {
    if (!PRISMA.test(id)) return;
    const unpacking = /(static deserialize\((\w+),\w+\)\{let \w+=)/;
    return { code: code.replace(unpacking, "$1$2.unpacked??="), map: null };
  },
};

export default defineConfig(({ mode }) => ({
  plugins: [sharedSchema],
  resolve: {
    alias: {
      "@": path("src"),
      "#postgres-client": path("src/server/core/database/generated/postgresql/client.ts"),
      "#test": path("test"),
      "@prisma/client/runtime/client": path("node_modules/@prisma/client/runtime/client.mjs"),
      "better-sqlite3": path("src/server/core/database/sqlite.ts"),
      "server-only": path("node_modules/server-only/empty.js"),
    },
  },
  test: {
    // The alias reaches only what Vite loads.
    server: { deps: { inline: ["@prisma/adapter-better-sqlite3", PRISMA] } },
    globalSetup: ["test/build.ts"],
    setupFiles: ["test/setup.ts"],
    hookTimeout: 60_000,
    expect: { requireAssertions: true, poll: { timeout: 20_000, interval: 10 } },
    restoreMocks: true,
    unstubEnvs: true,
    execArgv: THRIFTY_V8,
    // One more than a small machine has cores, since tests also wait.
    maxWorkers: 3,
    // Both projects, and the run on PostgreSQL, then transform each file once between them.
    experimental: { fsModuleCache: true },
    sequence: { sequencer: DatedLast },
    projects: projectsOf({
      ...(SUITES[process.env.TEST_POSTGRES_URL ? "cluster" : mode] ?? SUITES.usual),
      env: { TEST_MODE: mode },
      // Some tests start a dozen processes, beside two other workers.
      testTimeout: mode === "soak" ? 2 * 3_600_000 : 180_000,
    }),
  },
}));
