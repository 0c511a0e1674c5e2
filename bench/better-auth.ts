import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { afterRow, benchHub, scratchFolder } from "./hub";
import { compare, load, sideBySide, skip } from "./measure";
import { askWhoami } from "./requests";

/** Builds and starts the peer's route, with the hub's own Next and SQLite. */
async function startPeer(peers) {
  const cwd = scratchFolder(peers);
  cpSync("bench/better-auth-app", cwd, { recursive: true });
  mkdirSync(join(cwd, "node_modules"));
  for (const name of ["next", "react", "react-dom", "better-sqlite3"]) {
    symlinkSync(resolve("node_modules", name), join(cwd, "node_modules", name), "junction");
  }
  const next = resolve("node_modules/next/dist/bin/next");
  const env = { ...process.env, NODE_ENV: "production", NEXT_TELEMETRY_DISABLED: "1" };
  execFileSync(process.execPath, [next, "build", "--webpack"], { cwd, env, encoding: "utf8" });
  const server = spawn(process.execPath, [next, "start", "-H", "127.0.0.1", "-p", "0"], {
    cwd,
    env,
    stdio: ["ignore", "pipe", "inherit"],
  });
  afterRow(() => server.kill("SIGKILL"));
  let said = "";
  while (!said.includes("Ready"))
    said += await once(server.stdout, "data", { signal: AbortSignal.timeout(60_000) });
  return `${/http:\/\/127\.0\.0\.1:\d+/.exec(said)[0]}/whoami`;
}

export async function betterAuth() {
  const peers = process.env.BENCH_PEERS;
  if (!peers || !existsSync(join(peers, "node_modules/@better-auth/api-key"))) {
    return skip(
      "Run `npm install better-auth @better-auth/api-key` in another folder, and name it in BENCH_PEERS.",
    );
  }
  const url = await startPeer(resolve(peers));
  const { key } = await (await fetch(url, { method: "POST" })).json();
  const hub = await benchHub();
  const rates = await sideBySide(
    7,
    async () => (await askWhoami(hub)).rate,
    async () => (await load(url, () => ({ "x-api-key": key }))).rate,
  );
  compare("whoami against Better Auth", rates, "a second", { least: 1.5 });
}
