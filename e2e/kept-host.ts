import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { build } from "esbuild";
import { root, THRIFTY_V8 } from "../scripts/run.mjs";
import { commandBundle } from "../scripts/steps.mjs";
import { SERVING, variablesOf } from "../test/process";

const outdir = join(root, "node_modules/.cache/label-hub-e2e");

/** Playwright's global set-up. */
export default async function bundleHost() {
  await build({ ...commandBundle, entryPoints: ["e2e/host.ts"], outdir, outExtension: { ".js": ".mjs" } });
}

/** Loading Next and the hub's code takes longer than most tests, so a worker's hubs follow each other in one process. */
export function keptHost() {
  const child = fork(join(outdir, "host.mjs"), {
    cwd: root,
    execArgv: THRIFTY_V8,
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  let log = "";
  child.stderr.on("data", (text) => (log = log.slice(-5000) + text));
  const ended = once(child, "close");

  async function ask(message) {
    child.send(message);
    const failed = ended.then(() => Promise.reject(new Error(`The hub's process ended: ${log}`)));
    return (await Promise.race([once(child, "message"), failed]))[0];
  }
  return {
    serveHub: async (settings) => ({
      ...(await ask(variablesOf({ ...SERVING, MDNS: false, ...settings }))),
      stop: () => ask("close"),
    }),
    end: () => (child.kill("SIGKILL"), ended),
  };
}
