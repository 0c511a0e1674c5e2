import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { root } from "./run.mjs";
import { commandBundle, compileSqlite, generate, installTestTools } from "./steps.mjs";

await installTestTools();
await compileSqlite();
await generate();
rmSync(join(root, "dist"), { recursive: true, force: true });

// Next reloads pages and routers by itself. The queue and the drivers live in the launcher, which restarts.
const env = { PRINTER_HUB_DATA_DIR: join(root, ".dev-data"), ...process.env };
let hub;
async function restart({ errors }) {
  if (errors.length > 0) return;
  if (hub?.kill()) await once(hub, "exit");
  hub = spawn(process.execPath, ["dist/label-hub.js", "serve", "--dev"], {
    cwd: root,
    stdio: "inherit",
    env,
  });
}
process.on("SIGTERM", () => process.exit());
process.on("exit", () => hub?.kill());

const { context } = await import("esbuild");
const plugins = [{ name: "restart", setup: (build) => build.onEnd(restart) }];
await (await context({ ...commandBundle, plugins, logLevel: "warning" })).watch();
