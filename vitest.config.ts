import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

const SUITES = {
  usual: { include: ["src/**/*.test.ts", "test/*.test.ts"] },
  // The server's tests again, on PostgreSQL, and those of several instances. Two files are about the SQLite file itself.
  cluster: {
    include: ["src/server/**/*.test.ts", "test/{access,organizations}.test.ts", "test/cluster/*.test.ts"],
    exclude: ["src/server/core/database/{database,storage}.test.ts"],
  },
  soak: { include: ["test/soak/*.test.ts"], testTimeout: 2 * 3_600_000 },
};

export default defineConfig(({ mode }) => ({
  resolve: {
    alias: {
      "@": path("src"),
      "#postgres-client": path("src/server/core/database/generated/postgresql/client.ts"),
      "#test": path("test"),
      "better-sqlite3": path("src/server/core/database/sqlite.ts"),
      "server-only": path("node_modules/server-only/empty.js"),
    },
  },
  test: {
    // The alias reaches only what Vite loads.
    server: { deps: { inline: ["@prisma/adapter-better-sqlite3"] } },
    globalSetup: ["test/build-decoder.ts"],
    setupFiles: ["test/setup.ts"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { requireAssertions: true, poll: { timeout: 20_000, interval: 10 } },
    maxWorkers: 2,
    ...(SUITES[process.env.TEST_POSTGRES_URL ? "cluster" : mode] ?? SUITES.usual),
  },
}));
