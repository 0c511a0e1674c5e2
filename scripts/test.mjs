import { ensureChromium } from "./chromium.mjs";
import { runTool } from "./run.mjs";
import { clientTypes, setUp } from "./steps.mjs";

await setUp();
await clientTypes();
runTool("prettier/bin/prettier.cjs", ["--check", "."]);
runTool("eslint/bin/eslint.js", ["--max-warnings", "0", "."]);
runTool("typescript/bin/tsc", []);
runTool("vitest/vitest.mjs", ["run"]);
ensureChromium();
runTool("@playwright/test/cli.js", ["test"]);
