import { runTool } from "./run.mjs";
import { setUp } from "./steps.mjs";

await setUp();
runTool("vitest/vitest.mjs", ["run", "--mode", "soak", ...process.argv.slice(2)]);
