import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";

export const root = join(import.meta.dirname, "..");

/**
 * For tests and checks, which keep every core busy. V8 otherwise spends a quarter of their time on helper threads:
 * it collects early and in parallel, and optimizes code that is about to be done with.
 */
export const THRIFTY_V8 = [
  "--initial-old-space-size=512",
  "--single-threaded-gc",
  "--no-flush-bytecode",
  "--wasm-tiering-budget=13000000",
  // Later releases wait longer by themselves, and refuse the flag.
  ...(process.version.startsWith("v20.") ? ["--interrupt-budget=400000"] : []),
];

function optionsFor(command, env) {
  return {
    cwd: root,
    stdio: "inherit",
    env: { ...process.env, NEXT_TELEMETRY_DISABLED: "1", ...env },
    // npm is a batch file there.
    shell: process.platform === "win32" && command === "npm",
  };
}

/** Runs a command in the checkout, and ends this process with it if it fails. */
export function run(command, args, env) {
  const { status } = spawnSync(command, args, optionsFor(command, env));
  if (status !== 0) process.exit(status ?? 1);
}

/** The same beside other work. It resolves to whether the command succeeded. */
export async function start(command, args, env) {
  return (await once(spawn(command, args, optionsFor(command, env)), "exit"))[0] === 0;
}

const tool = (script, args) => [join(root, "node_modules", script), ...args];

/** Runs a script of a dependency with this Node. */
export const runTool = (script, args, env) => run(process.execPath, tool(script, args), env);

/** Starts one that tests or checks, beside other work. */
export const startCheck = async (script, ...args) => ({
  name: script.split("/")[0],
  passed: await start(process.execPath, [...THRIFTY_V8, ...tool(script, args)]),
});
