import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";

export const root = join(import.meta.dirname, "..");

/** Runs a command in the checkout, and ends this process with it if it fails. */
export function run(command, args, env = {}) {
  const { status } = spawnSync(command, args, {
    cwd: root,
    stdio: "inherit",
    env: { ...process.env, NEXT_TELEMETRY_DISABLED: "1", ...env },
    // npm is a batch file there.
    shell: process.platform === "win32" && command === "npm",
  });
  if (status !== 0) process.exit(status ?? 1);
}

/** Runs a script of a dependency with this Node. */
export function runTool(script, args, env) {
  run(process.execPath, [join(root, "node_modules", script), ...args], env);
}

/** The same beside other work. It resolves to whether the script succeeded. */
export async function startTool(script, args) {
  const options = { cwd: root, stdio: "inherit" };
  const child = spawn(process.execPath, [join(root, "node_modules", script), ...args], options);
  return (await once(child, "exit"))[0] === 0;
}
