import fc from "fast-check";
import { afterAll, vi } from "vitest";
import { setPackageRoot } from "@/package/files";

fc.configureGlobal({ seed: 20261220 });

// The next file runs in the same process. Loading the command moves the package's root.
afterAll(() => {
  vi.useRealTimers();
  setPackageRoot(process.cwd());
});
