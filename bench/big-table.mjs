// Times the first label of a 5,000-row table against a single label, on the virtual printer. Build first.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";

const ROWS = 5000;
const ROUNDS = 9;
const key = `lh_pat_${Buffer.from(crypto.getRandomValues(new Uint8Array(32))).toString("base64url")}`;
const folder = mkdtempSync(join(tmpdir(), "label-hub-bench-"));
const env = { PRINTER_HUB_DATA_DIR: folder, PRINTER_HUB_PORT: "0", PRINTER_HUB_BOOTSTRAP_KEY: key };
const hub = spawn(process.execPath, ["dist/label-hub.js", "serve"], {
  env,
  stdio: ["ignore", "pipe", "ignore"],
});
process.on("exit", () => (hub.kill("SIGKILL"), rmSync(folder, { recursive: true, force: true })));

const said = (lines, pattern) =>
  new Promise((resolve) =>
    lines.on("line", function look(line) {
      if (pattern.test(line)) resolve(pattern.exec(line), lines.off("line", look));
    }),
  );
const [, url] = await said(createInterface(hub.stdout), /Label Hub is at (\S+)/);
async function call(path, body) {
  const response = await fetch(url + path, {
    method: body === undefined ? "GET" : "POST",
    headers: { "x-label-hub-key": key },
    body,
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}
const events = createInterface(Readable.fromWeb((await call("/api/events")).body));

const tools = ["Cordless drill", "Torque wrench, long", "Café grinder", "Saw"];
const rowAt = (at) => ({
  primary_id: `LH-${at}`,
  title: tools[at % 4],
  qr_payload: `https://example.com/a/${at}`,
});
const lines = Array.from({ length: ROWS }, (_, at) => Object.values(rowAt(at)).join(";"));
const table = [
  "/api/print/table?template_id=qr_two_lines",
  `primary_id;title;qr_payload\n${lines.join("\n")}`,
];
const single = ["/api/print", JSON.stringify({ template_id: "qr_two_lines", data: rowAt(0) })];

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

const times = { single: [], table: [], thumbnail: [] };
for (let round = 0; round < ROUNDS; round++) {
  let job;
  const first = (request) =>
    timed(() =>
      Promise.all([
        said(events, /"labels_printed":1,/),
        call(...request).then(async (answer) => (job = await answer.json())),
      ]),
    );
  const idle = async () => {
    while ((await (await call(`/api/printers/${job.printer_id}/queue`)).json()).length > 0)
      await new Promise((resolve) => setTimeout(resolve, 200));
    await new Promise((resolve) => setTimeout(resolve, 300));
  };
  times.single.push(await first(single));
  await idle();
  times.table.push(await first(table));
  await call(`/api/jobs/${job.job_id}/cancel`, "");
  await idle();
  times.thumbnail.push(await timed(() => call(`/api/jobs/${job.job_id}/image?label=${ROWS}`)));
}
for (const [name, all] of Object.entries(times))
  console.log(
    `${name}: median ${Math.round(all.sort((a, b) => a - b)[ROUNDS >> 1])} ms, best ${Math.round(all[0])} ms`,
  );

const whole = await timed(() =>
  Promise.all([said(events, new RegExp(`"labels_printed":${ROWS},`)), call(...table)]),
);
const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${hub.pid}/status`, "utf8"))[1];
console.log(`all ${ROWS} labels: ${Math.round(whole / 1000)} s, peak memory ${Math.round(peak / 1024)} MB`);
events.on("error", () => undefined);
hub.kill();
await once(hub, "exit");
process.exit();
