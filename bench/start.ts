import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { scratchFolder } from "./hub";
import { compare, note, timed } from "./measure";

const FIRST_RELEASE = "7640fef";
const run = (command, ...args) => execFileSync(command, args, { encoding: "utf8" });

/** A path on which the compilers fail. */
function withoutCompiler() {
  const folder = scratchFolder();
  for (const name of ["cc", "c++", "gcc", "g++", "make"])
    writeFileSync(join(folder, name), "#!/bin/sh\nexit 127\n", { mode: 0o755 });
  return folder + delimiter + process.env.PATH;
}

async function freshStart(commit, PATH) {
  const cwd = join(scratchFolder(), "hub");
  run("git", "clone", "--quiet", "--no-checkout", ".", cwd);
  run("git", "-C", cwd, "checkout", "--quiet", run("git", "rev-parse", commit).trim());
  const settings = { PRINTER_HUB_PORT: "0", PRINTER_HUB_DATA_DIR: scratchFolder() };
  const env = { ...process.env, ...settings, PATH, npm_config_cache: scratchFolder() };
  const npm = spawn("npm", ["start"], { cwd, env, stdio: ["ignore", "pipe", "ignore"] });
  const ended = once(npm, "exit");
  const took = await timed(async () => {
    for await (const line of createInterface(npm.stdout)) {
      const url = /Label Hub is at (\S+)/.exec(line)?.[1];
      if (url && (await fetch(url)).ok) return;
    }
    throw new Error(`npm start of ${commit} served no page`);
  }).finally(() => (npm.kill(), ended));
  return { seconds: took / 1000, megabytes: parseInt(run("du", "-sm", cwd)) };
}

/** It installs from the registry with an empty cache, and takes minutes, so it runs only when it is named. */
export async function start() {
  const hasBinaries = Number(process.versions.napi) >= 10;
  const now = await freshStart("HEAD", hasBinaries ? withoutCompiler() : process.env.PATH);
  const first = await freshStart(FIRST_RELEASE, process.env.PATH);
  const what = "npm start to the first page, against the first release";
  if (hasBinaries) compare(`${what}, without a compiler`, [now.seconds, first.seconds], "s", { most: 0.33 });
  else note(what, [now.seconds, first.seconds], "s");
  note("the checkout afterwards", [now.megabytes, first.megabytes], "MB");
}
