import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

// Private PostgreSQL and Redis servers on loopback, from the system's packages.

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Resolves once the program has said `ready`. It can be stopped and started again. */
async function startServer(command, args, { ready, signal, ...options }) {
  let child;
  async function start() {
    child = spawn(command, args, { ...options, stdio: ["ignore", "pipe", "pipe"] });
    let said = "";
    await new Promise((resolve, reject) => {
      const hear = (text) => (said = said.slice(-2000) + text).includes(ready) && resolve();
      for (const stream of [child.stdout, child.stderr]) stream.on("data", hear);
      child.on("error", () => reject(new Error(`${command} is not installed.`)));
      child.on("exit", () => reject(new Error(`${command} ended: ${said}`)));
    });
  }
  async function stop() {
    if (child.exitCode === null && child.signalCode === null && child.kill(signal)) await once(child, "exit");
  }
  await start();
  return { start, stop, send: (name) => child.kill(name) };
}

/** Debian keeps the server's programs off the path. */
function postgresProgram(name) {
  const versions = existsSync("/usr/lib/postgresql")
    ? readdirSync("/usr/lib/postgresql").sort((a, b) => b - a)
    : [];
  return versions.map((version) => `/usr/lib/postgresql/${version}/bin/${name}`).find(existsSync) ?? name;
}

export async function startPostgres() {
  const folder = mkdtempSync(join(tmpdir(), "label-hub-postgres-"));
  // It refuses to run as root.
  const idOf = (flag) => Number(execFileSync("id", [flag, "nobody"]));
  const user = process.getuid() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : {};
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder };
  execFileSync(
    postgresProgram("initdb"),
    ["-D", folder, "-U", "hub", "-A", "trust", "-E", "UTF8", "--no-sync"],
    options,
  );
  const port = await freePort();
  const flags = ["-D", folder, "-h", "127.0.0.1", "-p", port, "-k", "", "-F", "-N", "300"];
  // Its databases live for seconds.
  for (const setting of ["wal_level=minimal", "max_wal_senders=0", "autovacuum=off"])
    flags.push("-c", setting);
  const server = await startServer(postgresProgram("postgres"), flags, {
    ...options,
    ready: "ready to accept connections",
    signal: "SIGQUIT",
  });
  const remove = () => server.stop().then(() => rmSync(folder, { recursive: true, force: true }));
  return { ...server, remove, url: `postgresql://hub@127.0.0.1:${port}/postgres` };
}

export async function startRedis() {
  const port = await freePort();
  const flags = ["--bind", "127.0.0.1", "--port", port, "--save", "", "--databases", "1024"];
  const server = await startServer("redis-server", flags, {
    cwd: tmpdir(),
    ready: "Ready to accept",
    signal: "SIGKILL",
  });
  return { ...server, remove: server.stop, url: `redis://127.0.0.1:${port}` };
}
