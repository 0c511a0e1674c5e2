import { cpus, loadavg } from "node:os";
import { assistant } from "./assistant";
import { betterAuth } from "./better-auth";
import { grants, jobs } from "./growth";
import { cleanUp } from "./hub";
import { memory } from "./memory";
import { pace } from "./pace";
import { firstByte, table } from "./printing";
import { raster } from "./raster";
import { flood, whoami } from "./requests";
import { start } from "./start";
import { batch, grocy, waits } from "./waits";

const ROWS = {
  raster,
  whoami,
  "better-auth": betterAuth,
  flood,
  "first-byte": firstByte,
  grocy,
  batch,
  waits,
  pace,
  table,
  jobs,
  grants,
  memory,
};
const ALL = { ...ROWS, start, assistant };

const asked = process.argv.slice(2);
if (asked.some((name) => !Object.hasOwn(ALL, name))) {
  console.error(`Usage: npm run bench -- [${Object.keys(ALL).join(" | ")}]…`);
  process.exit(2);
}

console.log(
  `${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}, load ${loadavg()[0].toFixed(1)}`,
);
for (const name of asked.length > 0 ? asked : Object.keys(ROWS)) {
  console.log(`\n${name}`);
  try {
    await ALL[name]();
  } catch (error) {
    console.error("  FAILED ", error);
    process.exitCode = 1;
  } finally {
    await cleanUp();
  }
}
