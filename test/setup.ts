import fc from "fast-check";
import { afterAll, vi } from "vitest";
import { setPackageRoot } from "@/package/files";

// The run on PostgreSQL gets other cases.
fc.configureGlobal({ seed: process.env.TEST_POSTGRES_URL ? 20261221 : 20261220 });

// The next file runs in the same process. Loading the command moves the package's root.
afterAll(() => {
  vi.useRealTimers();
  setPackageRoot(process.cwd());
});
