import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { PEER_HEADER } from "@/server/api/http/context";
import { createBootstrapKey } from "@/server/identity/keys/create";
import { databaseFile } from "@/server/core/database/folder";
import { createLog } from "@/server/core/log";
import { shareRuntime } from "@/server/api/runtime";
import { readSettings } from "@/server/core/settings/settings";
import { openIdentity, startHub } from "@/server/start";
import { lendDatabase, makeDatabase, onPostgres, releaseDatabase, sharedSettings } from "./postgres";
import { variablesOf } from "./process";
import "./query-plans";
import { room } from "./rig";
import { findRoute } from "./routes";

export function tempFolder() {
  const folder = mkdtempSync(join(tmpdir(), "label-hub-test-"));
  onTestFinished(async ({ task }) => {
    rmSync(folder, { recursive: true, force: true });
    await releaseDatabase(folder, { failed: task.result.state === "fail" });
  });
  return folder;
}

/** Calls the hub through `send` with fixed headers. An answer has `status`, `headers` and a parsed `body`. */
export function clientOf(send, fixed = {}) {
  function raw(method, path, body, headers = {}) {
    const isJson = body !== undefined && [Object, Array].includes(body?.constructor);
    const all = { ...(isJson && { "content-type": "application/json" }), ...fixed, ...headers };
    return send(path, { method, headers: all, body: isJson ? JSON.stringify(body) : body, duplex: "half" });
  }
  async function call(...args) {
    const response = await raw(...args);
    const isJson = response.headers.get("content-type")?.includes("json");
    const body = isJson ? await response.json() : Buffer.from(await response.arrayBuffer());
    return { status: response.status, headers: response.headers, body };
  }
  /** The body of an answer that has to be a success. */
  async function ok(...args) {
    const { status, body } = await call(...args);
    if (status >= 300) throw new Error(`${args[0]} ${args[1]} answered ${status}: ${JSON.stringify(body)}`);
    return body;
  }
  const client = {
    raw,
    call,
    ok,
    get: (path, headers) => call("GET", path, undefined, headers),
    post: (path, body, headers) => call("POST", path, body, headers),
    patch: (path, body) => call("PATCH", path, body),
    delete: (path) => call("DELETE", path),
    only: (headers) => clientOf(send, headers),
    with: (headers) => clientOf(send, { ...fixed, ...headers }),
    from: (address) => client.with({ [PEER_HEADER]: address }),
    print: (text, more) => client.post("/api/print", { template_id: "text", data: { text }, ...more }),
    job: (id) => ok("GET", `/api/jobs/${id}`),
    /** Waits until the job has these fields, and answers with it. */
    async until(id, fields) {
      await expect.poll(() => client.job(id), { interval: 50 }).toMatchObject(fields);
      return client.job(id);
    },
  };
  return client;
}

const settingsFor = (folder, env = {}) =>
  readSettings(
    variablesOf({ DATA_DIR: folder, ...sharedSettings(folder), LOG_LEVEL: "debug", MDNS: false, ...env }),
  );

/** What a first start stores, but for the secrets, which no two hubs share. */
async function firstStart(folder) {
  const { db } = await openIdentity(settingsFor(folder), createLog("silent"));
  await db.secret.deleteMany();
  await db.$disconnect();
}

let started;

/** Goes through a first start once, and copies the outcome from then on. */
async function copyDatabase(folder) {
  if (onPostgres) return lendDatabase(folder, () => firstStart(folder));
  const file = databaseFile(folder);
  started ??= firstStart(folder).then(() => readFileSync(file));
  writeFileSync(file, await started, { mode: 0o600 });
}

/**
 * A whole hub in this process, on its own database. Requests go to the real route files, without Next.
 * Unless it is given a `folder`, its database is set up beforehand and does not wait for the disk.
 */
export async function testHub({ env = {}, wiring = room().wiring, folder: given = undefined } = {}) {
  const folder = given ?? tempFolder();
  // An external store gets its first grants from the first start.
  await (given || env.OPENFGA_API_URL ? makeDatabase : copyDatabase)(folder);
  const settings = settingsFor(folder, env);
  // Below what a setting may say, since hashing would otherwise be most of the tests' time.
  if (!env.BCRYPT_COST) settings.BCRYPT_COST = 4;
  const logs = [];
  const running = await startHub(
    settings,
    createLog(settings.LOG_LEVEL, { write: (line) => logs.push(line) }),
    wiring,
  );
  const { hub } = running;
  let stopped;
  const stop = () => (stopped ??= (hub.events.publish({ type: "hub.stopping" }), running.stop()));
  onTestFinished(stop);
  if (!given && !onPostgres) await hub.db.$executeRaw`PRAGMA synchronous = OFF`;

  async function send(path, init = {}) {
    const headers = {
      [PEER_HEADER]: "127.0.0.1",
      host: "hub.test",
      ...Object.fromEntries(new Headers(init.headers)),
    };
    const request = new Request(new URL(path, "http://hub.test"), { ...init, headers });
    const { handlers, params } = await findRoute(new URL(request.url).pathname);
    if (!handlers?.[request.method]) return new Response(null, { status: handlers ? 405 : 404 });
    shareRuntime(hub);
    return handlers[request.method](request, { params: Promise.resolve(params) });
  }

  const anonymous = clientOf(send);
  const as = (key) => anonymous.with({ "x-label-hub-key": key });
  const adminKey = (await createBootstrapKey(hub)) ?? settings.BOOTSTRAP_KEY;
  // Tests poll faster than a person would.
  await hub.db.apiKey.updateMany({
    where: { name: "bootstrap-admin" },
    data: { requestLimit: null, rateLimitPerMinute: 10_000 },
  });
  const admin = as(adminKey);

  /** Makes a key, and answers with a client that uses it. */
  async function key(scopes, more = {}) {
    const issued = await admin.ok("POST", "/api/admin/api-keys", {
      name: "test",
      scopes: [scopes].flat(),
      ...more,
    });
    return { ...as(issued.plaintext), id: issued.key_id, plaintext: issued.plaintext };
  }
  const addPrinter = (slug, more) =>
    admin.ok("POST", "/api/printers", { slug, name: slug, connection: { type: "virtual" }, ...more });

  return { hub, folder, logs, stop, send, anonymous, admin, adminKey, as, key, addPrinter };
}
