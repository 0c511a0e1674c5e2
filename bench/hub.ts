import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { serveHub } from "../test/process";

const endings = [];
export const afterRow = (ending) => endings.push(ending);

export async function cleanUp() {
  while (endings.length > 0) await endings.pop()();
}

export function scratchFolder(parent = tmpdir()) {
  const folder = mkdtempSync(join(parent, "label-hub-bench-"));
  afterRow(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The built command on loopback, until the row ends. Given a stopped hub, it starts that one again. */
export async function benchHub({ folder = scratchFolder(), key: known = undefined } = {}) {
  const server = await serveHub({ DATA_DIR: folder });
  afterRow(() => server.stop("SIGKILL"));
  const key = known ?? (await limitedKey());

  async function send(path, body, as) {
    const response = await fetch(server.url + path, {
      method: body === undefined ? "GET" : "POST",
      headers: { "x-label-hub-key": as },
      body: typeof body === "object" && !Buffer.isBuffer(body) ? JSON.stringify(body) : body,
    });
    if (!response.ok) throw new Error(`${path} answered ${response.status}: ${await response.text()}`);
    return response;
  }
  /** Its limits are counted on every request, and too high to be reached. */
  async function limitedKey() {
    const limits = { rate_limit_per_minute: 10_000, request_limit: { count: 1_000_000, window_seconds: 60 } };
    const response = await send(
      "/api/admin/api-keys",
      { name: "bench", scopes: ["admin"], ...limits },
      server.key,
    );
    return (await response.json()).plaintext;
  }
  const raw = (path, body?) => send(path, body, key);
  const call = async (path, body?) => (await raw(path, body)).json();
  /** `fetch` copies a large body first, and that would count as a wait of the other requests. */
  async function upload(path, bytes) {
    const sending = request(server.url + path, { method: "POST", headers: { "x-label-hub-key": key } });
    const [response] = await once(sending.end(bytes), "response");
    const answer = await json(response);
    if (response.statusCode >= 300) throw new Error(`${path} answered ${JSON.stringify(answer)}`);
    return answer;
  }

  async function ended({ job_id }) {
    for (;;) {
      const job = await call(`/api/jobs/${job_id}`);
      if (job.state === "done" || job.state === "cancelled") return job;
      if (job.state !== "queued" && job.state !== "printing") throw new Error(`A job is ${job.state}`);
      await sleep(50);
    }
  }
  const print = (more = {}) => call("/api/print", { template_id: "text", data: { text: "Basil" }, ...more });
  /** VmRSS is resident now, and VmHWM the most that ever was. */
  const megabytes = (field) =>
    Number(
      new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${server.child.pid}/status`, "utf8"))[1],
    ) / 1024;

  return { url: server.url, stop: server.stop, folder, key, raw, call, upload, print, ended, megabytes };
}
