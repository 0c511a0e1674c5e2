import { defineConfig } from "@playwright/test";
import { findChromium } from "./scripts/chromium.mjs";

export default defineConfig({
  testDir: "e2e",
  globalSetup: "./e2e/kept-host.ts",
  timeout: 120_000,
  expect: { timeout: 20_000 },
  // One more than a small machine has cores, since tests also wait.
  workers: 3,
  fullyParallel: true,
  forbidOnly: true,
  reporter: "list",
  use: {
    viewport: { width: 1280, height: 800 },
    actionTimeout: 20_000,
    screenshot: "only-on-failure",
    launchOptions: {
      executablePath: findChromium(),
      args: [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-quic",
        // Pages live for seconds, and every core is busy.
        "--disable-gpu",
        "--js-flags=--single-threaded-gc --no-maglev --no-turbofan --no-flush-bytecode",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ],
    },
  },
});
