import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export default defineConfig({
  resolve: {
    alias: {
      "@": path("src"),
      "#postgres-client": path("src/server/database/generated/postgresql/client.ts"),
      "#test": path("test"),
      "server-only": path("node_modules/server-only/empty.js"),
    },
  },
  test: {
    // `npm run test:cluster` runs the server's tests again, on PostgreSQL, and adds those of several instances.
    // It leaves out the two files that are about the SQLite file itself.
    include: process.env.TEST_POSTGRES_URL
      ? ["src/server/**/*.test.ts", "test/{access,organizations}.test.ts", "test/cluster/*.test.ts"]
      : ["src/**/*.test.ts", "test/*.test.ts"],
    exclude: process.env.TEST_POSTGRES_URL ? ["src/server/database/{database,storage}.test.ts"] : [],
    globalSetup: ["test/build-decoder.ts"],
    setupFiles: ["test/setup.ts"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { requireAssertions: true, poll: { timeout: 20_000, interval: 10 } },
    maxWorkers: 2,
  },
});
