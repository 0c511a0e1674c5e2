import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { tempFolder } from "./hub";

/** Debian keeps it outside an ordinary user's path. */
export const NGINX = [...process.env.PATH.split(":"), "/usr/sbin"]
  .map((folder) => join(folder, "nginx"))
  .find((file) => existsSync(file));

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Runs nginx on loopback until the test ends. `site` is handed the address, and gives what goes into `http`. */
export async function nginx(site) {
  const [folder, address] = [tempFolder(), `127.0.0.1:${await freePort()}`];
  const paths = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (name) => `${name}_temp_path ${name};`,
  );
  writeFileSync(
    join(folder, "nginx.conf"),
    `daemon off; master_process off; pid nginx.pid; events {}
     http { access_log off; ${paths.join(" ")}\n${site(address)} }`,
  );
  const child = spawn(NGINX, ["-p", folder, "-c", "nginx.conf"], { stdio: ["ignore", "ignore", "pipe"] });
  const closed = once(child, "close");
  onTestFinished(() => (child.kill(), closed));
  let log = "";
  child.stderr.on("data", (chunk) => (log += chunk));
  // It writes this file once it listens.
  await expect.poll(() => existsSync(join(folder, "nginx.pid")) || log).toBe(true);
  return { url: `http://${address}`, log: () => log };
}
