import { build } from "esbuild";
import { commandBundle } from "../scripts/steps.mjs";

/** PDFs are read in a process of their own, which cannot run TypeScript. */
export async function setup() {
  await build({ ...commandBundle, entryPoints: { decoder: commandBundle.entryPoints.decoder } });
}
