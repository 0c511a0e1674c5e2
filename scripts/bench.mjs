import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "./run.mjs";
import { commandBundle, installTestTools, setUp } from "./steps.mjs";

await installTestTools();
await setUp();
process.chdir(root);
// One folder below the root, as test/ is, so that the bundle finds dist/ and the packages.
const outfile = join(root, "node_modules/.label-hub-bench.mjs");
const { build } = await import("esbuild");
await build({
  ...commandBundle,
  entryPoints: ["bench/main.ts"],
  outdir: undefined,
  splitting: false,
  outfile,
});
await import(pathToFileURL(outfile).href);
