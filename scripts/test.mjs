import { ensureChromium } from "./chromium.mjs";
import { runTool, startTool } from "./run.mjs";
import { build, clientTypes, compileSqlite, generate, installTestTools } from "./steps.mjs";

// With arguments, such as a folder, only Vitest runs.
const only = process.argv.slice(2);

await installTestTools();
const sqlite = compileSqlite();
await generate();
if (only.length > 0) {
  await sqlite;
  runTool("vitest/vitest.mjs", ["run", ...only]);
} else {
  await build();
  const roomy = { NODE_OPTIONS: `--max-semi-space-size=64 ${process.env.NODE_OPTIONS ?? ""}` };
  const checks = [
    startTool("eslint/bin/eslint.js", ["--max-warnings", "0", "."], roomy),
    // The linter and the client's types need TypeScript 6 as a library. 7 checks ten times as fast.
    startTool("typescript-7/bin/tsc", []),
    startTool("oxfmt/bin/oxfmt", ["--check"]),
  ];
  await clientTypes();
  if ((await Promise.all(checks)).includes(false)) process.exit(1);
  await sqlite;
  runTool("vitest/vitest.mjs", ["run"]);
  ensureChromium();
  runTool("@playwright/test/cli.js", ["test"]);
}
