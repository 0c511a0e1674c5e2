import { rmSync } from "node:fs";
import { join } from "node:path";
import { ensureChromium } from "./chromium.mjs";
import { root, startCheck } from "./run.mjs";
import { build, clientTypes, compileSqlite, generate, installTestTools } from "./steps.mjs";

// With arguments, such as a folder, only Vitest runs.
const only = process.argv.slice(2);

/** Ends the run if one of these fails, and names it, since its complaint may have scrolled away. */
async function passing(checks) {
  const failed = (await Promise.all(checks)).filter(({ passed }) => !passed);
  for (const { name } of failed) console.error(`${name} failed. Its output is above.`);
  if (failed.length > 0) process.exit(1);
}

/** Skips the files that passed unchanged. A failure is not kept, since a change to another file can end a circle. */
async function lint() {
  const cache = join(root, "node_modules/.cache/eslint.json");
  const flags = ["--max-warnings", "0", "--cache", "--cache-strategy", "content", "--cache-location", cache];
  const check = await startCheck("eslint/bin/eslint.js", ...flags, ".");
  if (!check.passed) rmSync(cache, { force: true });
  return check;
}

await installTestTools();
const sqlite = compileSqlite();
await generate();
if (only.length > 0) {
  await sqlite;
  await passing([startCheck("vitest/vitest.mjs", "run", ...only)]);
} else {
  await build();
  // The linter and the client's types need TypeScript 6 as a library. 7 checks ten times as fast.
  const quick = [
    startCheck("typescript-7/bin/tsc"),
    startCheck("oxfmt/bin/oxfmt", "--check"),
    startCheck("oxlint/bin/oxlint", "src"),
  ];
  await clientTypes();
  await passing(quick);
  // ESLint has one thread, so the tests do not wait for it.
  await passing([lint(), sqlite.then(() => startCheck("vitest/vitest.mjs", "run"))]);
  ensureChromium();
  await passing([startCheck("@playwright/test/cli.js", "test")]);
}
