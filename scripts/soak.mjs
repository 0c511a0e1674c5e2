import { runTool } from "./run.mjs";
import { installTestTools, setUp } from "./steps.mjs";

await installTestTools();
await setUp();
runTool("vitest/vitest.mjs", ["run", "--mode", "soak", ...process.argv.slice(2)]);
