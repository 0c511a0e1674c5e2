import { spawn } from "node:child_process";
import { once } from "node:events";
import { root, THRIFTY_V8 } from "./run.mjs";
import { startPostgres, startRedis } from "./servers.mjs";
import { installTestTools, setUp } from "./steps.mjs";

await installTestTools();
await setUp();
const servers = [];
try {
  for (const start of [startPostgres, startRedis]) servers.push(await start());
  const env = { ...process.env, TEST_POSTGRES_URL: servers[0].url, TEST_REDIS_URL: servers[1].url };
  const vitest = spawn(
    process.execPath,
    [...THRIFTY_V8, "node_modules/vitest/vitest.mjs", "run", ...process.argv.slice(2)],
    { cwd: root, stdio: "inherit", env },
  );
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => vitest.kill(signal));
  process.exitCode = (await once(vitest, "exit"))[0] ?? 1;
} finally {
  await Promise.all(servers.map((server) => server.remove()));
}
