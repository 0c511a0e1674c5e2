import { ensureChromium } from "./chromium.mjs";
import { runTool } from "./run.mjs";
import { setUp } from "./steps.mjs";

await setUp();
runTool("prettier/bin/prettier.cjs", ["--check", "."]);
runTool("eslint/bin/eslint.js", ["--max-warnings", "0", "."]);
runTool("typescript/bin/tsc", []);
runTool("vitest/vitest.mjs", ["run"]);
ensureChromium();
runTool("@playwright/test/cli.js", ["test"]);
