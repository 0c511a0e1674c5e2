import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { THRIFTY_V8 } from "../scripts/run.mjs";
import { sharedSettings } from "./postgres";

const COMMAND = fileURLToPath(new URL("../dist/label-hub.js", import.meta.url));

/** A test's commands get its own flags. A benchmark has none. */
const FLAGS = THRIFTY_V8.filter((flag) => process.execArgv.includes(flag));

export const SERVING = { PORT: 0, BCRYPT_COST: 10 };

/** Tests name settings without their prefix. */
export const variablesOf = (settings) =>
  Object.fromEntries(Object.entries(settings).map(([name, value]) => [`PRINTER_HUB_${name}`, String(value)]));

/** Starts the built command. Multicast is on only `through` a namespace. */
export function startCommand(args, settings = {}, { command = COMMAND, cwd = undefined, through = [] } = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("PRINTER_HUB_"));
  const own = variablesOf({ ...sharedSettings(settings.DATA_DIR), MDNS: through.length > 0, ...settings });
  const env = { ...Object.fromEntries(inherited), ...own };
  const [program, ...words] = [...through, process.execPath, ...FLAGS, command, ...args];
  const child = spawn(program, words, { env, cwd });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (chunk) => (output[name] += chunk));
  const ended = once(child, "close").then(([code]) => ({ code, ...output }));

  /** The first match on standard output, once it is there. */
  function says(pattern) {
    return new Promise((resolve, reject) => {
      const look = () => pattern.test(output.stdout) && resolve(pattern.exec(output.stdout));
      child.stdout.on("data", look);
      look();
      ended.then(({ code, stderr }) => reject(new Error(`It ended with ${code}: ${stderr}`)));
    });
  }
  const stop = (signal = "SIGTERM") => (child.kill(signal), ended);
  return { child, output, ended, says, stop };
}

/** A real `label-hub serve` on a free loopback port. `key` is the bootstrap key, on a first start. */
export async function serveHub(settings, options) {
  const command = startCommand(["serve"], { ...SERVING, ...settings }, options);
  const [, url] = await command.says(/Label Hub is at (\S+)\n/);
  return { ...command, url, key: /lh_pat_\S+/.exec(command.output.stdout)?.[0] };
}
