import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { systemWiring } from "@/printer/transports/wiring";
import { PEER_HEADER } from "@/server/api/http/context";
import { newPlaintext } from "@/server/core/key-format";
import { bitmapOf, scan } from "./bitmaps";
import { KEYS, signedIn, whoami } from "./callers";
import { tempFolder, testHub } from "./hub";
import { clientAt } from "./remote";
import { serveHub, startCommand } from "./process";
import { loopbackRig } from "./rig";

function ending(command) {
  onTestFinished(() => command.stop("SIGKILL"));
  return command;
}

async function serve(settings) {
  const hub = ending(await serveHub(settings));
  return { ...hub, admin: clientAt(hub.url, hub.key) };
}

test("the bootstrap key is shown once, and no key reaches the log, the data folder or a later answer", async () => {
  const folder = tempFolder();
  const served = await serve({ DATA_DIR: folder, LOG_LEVEL: "debug" });
  const anonymous = served.admin.only({});
  const admin = anonymous.with({ "x-api-key": served.key });
  const made = await admin.ok("POST", KEYS, { name: "Shop", kind: "publishable", scopes: ["print"] });
  const rotated = await admin.ok("POST", `${KEYS}/${made.id}/rotate`, { grace_seconds: 600 });
  const keys = [served.key, made.plaintext, rotated.plaintext, newPlaintext()];

  const answers = [];
  for (const key of keys) {
    const careless = anonymous.with({ "user-agent": `script ${key}` });
    answers.push(
      await careless.post(`/api/print?api_key=${key}`, { template_id: "text", data: { text: "Basil" } }),
      await careless.with({ authorization: `Bearer ${key}` }).get("/api/whoami"),
      await careless.post("/api/session", { key }),
      await admin.post("/api/v1/api-keys/verify", { key }),
      await admin.get(`${KEYS}/${key}`),
      await admin.get(`/api/jobs/${key}?api_key=${key}`),
      await admin.get(`/api/trpc/${key}`),
      await admin.post(KEYS, { name: "Pantry", scopes: [key], [key]: 1 }),
      await admin.post(KEYS, { name: "Pantry", scopes: [key] }),
      await admin.post(KEYS, { name: key, scopes: ["read"] }),
      await admin.patch(`${KEYS}/${made.id}`, { notes: `It is ${key}` }),
      await admin.patch(`${KEYS}/${made.id}`, { metadata: { old: [key] } }),
    );
  }
  expect(await whoami(await signedIn(anonymous, served.key))).toBe(200);
  answers.push(await admin.get(KEYS), await admin.get("/api/admin/audit"), await admin.get("/api/jobs"));
  const files = () =>
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((file) => file.isFile())
      .map((file) => readFileSync(join(file.parentPath, file.name), "latin1"));
  const whileRunning = files();
  const { code, stdout, stderr } = await served.stop();

  expect([code, stdout.split(served.key).length - 1]).toEqual([0, 1]);
  const lines = stderr.trim().split("\n");
  expect(lines.map((line) => JSON.parse(line).path)).toContain("/api/whoami");
  const places = {
    log: stderr,
    data: [...whileRunning, ...files()].join(),
    answers: JSON.stringify(answers),
  };
  for (const [place, text] of Object.entries(places)) {
    expect(text.includes(made.prefix), `${place} has the prefix`).toBe(true);
    expect(
      keys.filter((key) => text.includes(key.slice(16))),
      place,
    ).toEqual([]);
  }
});

/** The jobs of a REST and a tRPC call, each with forged headers. */
async function forgedJobs({ admin }) {
  const forged = admin.with({ [PEER_HEADER]: "192.0.2.9", "x-forwarded-for": "192.0.2.1, 192.0.2.2" });
  const request = { template_id: "text", data: { text: "Basil" } };
  await forged.ok("POST", "/api/print", request);
  await forged.ok("POST", "/api/trpc/labels.print", request);
  return admin.ok("GET", "/api/jobs?limit=2");
}
const twiceFrom = (source_ip) => Array(2).fill({ source_ip, sent_by: "bootstrap-admin" });

test("a trusted proxy names a job's source_ip, and the caller behind it does not", async () => {
  const hub = await serve({ DATA_DIR: tempFolder(), TRUSTED_PROXIES: "127.0.0.1/32" });
  expect(await forgedJobs(hub)).toMatchObject(twiceFrom("192.0.2.2"));
});

describe("on one served hub", () => {
  let hub, DATA_DIR;
  beforeAll(async () => {
    DATA_DIR = mkdtempSync(join(tmpdir(), "label-hub-test-"));
    hub = await serveHub({ DATA_DIR, TRUSTED_PROXIES: "" });
    hub.admin = clientAt(hub.url, hub.key);
    return () => hub.stop("SIGKILL").then(() => rmSync(DATA_DIR, { recursive: true }));
  });

  test("forged headers leave source_ip as it is", async () => {
    expect(await forgedJobs(hub)).toMatchObject(twiceFrom("127.0.0.1"));
  });

  test("a key's allowed_ips go by the socket, whatever the headers say", async () => {
    const limited = { name: "Pantry", scopes: ["read"], allowed_ips: ["192.168.1.4"] };
    const { plaintext } = await hub.admin.ok("POST", KEYS, limited);
    const claiming = clientAt(hub.url, plaintext)
      .from("192.168.1.4")
      .with({ "x-forwarded-for": "192.168.1.4" });
    expect(await whoami(claiming)).toBe("ip_not_allowed");
  });

  test("API routes take a trailing slash without a redirect", async () => {
    const { url, key } = hub;
    const init = { headers: { "x-api-key": key }, redirect: "manual" };
    const calls = [
      fetch(`${url}/api/admin/api-keys/?active=true`, init),
      fetch(`${url}/api/v1/api-keys/validate/`, { ...init, method: "POST" }),
      fetch(`${url}/auth/login/`, {
        ...init,
        method: "POST",
        body: '{"username":"nobody","password":"wrong"}',
      }),
    ];
    expect((await Promise.all(calls)).map(({ status }) => status)).toEqual([200, 200, 401]);
  });

  test("a start is refused, with the reason, for a folder or port in use and for a bad setting", async () => {
    const { admin, url } = hub;
    for (const [settings, reason] of [
      [{ DATA_DIR, PORT: 0 }, "Another Label Hub is serving from"],
      [{ DATA_DIR: tempFolder(), PORT: new URL(url).port }, "another program has that port"],
      [{ DATA_DIR, PORT: "eighty" }, "PRINTER_HUB_PORT must be"],
    ]) {
      expect(await ending(startCommand(["serve"], settings)).ended).toEqual({
        code: 1,
        stdout: expect.not.stringMatching(/lh_pat_|Label Hub is at/),
        stderr: expect.stringContaining(reason),
      });
    }
    expect((await admin.print("Basil")).status).toBe(202);
  });
});

test.each([
  ["SIGTERM", { state: "done", confirmed: true, labels_printed: 4 }, 5],
  ["SIGKILL", { state: "interrupted", error_code: "shutdown", labels_printed: 1 }, 3],
])(
  "after %s in the second of four labels, the next start leaves the job as %j",
  async (signal, job, total) => {
    const DATA_DIR = tempFolder();
    const { emulator, connection, during, pages } = await loopbackRig();
    const first = await serve({ DATA_DIR });
    await first.admin.ok("POST", "/api/printers", {
      slug: "desk",
      name: "Desk",
      connection,
      is_default: true,
    });
    const held = new Promise((resolve) => during(2, () => resolve(emulator.setCooling(true))));
    const batch = (await first.admin.print("batch", { options: { copies: 4 } })).body.job_id;
    const next = (await first.admin.print("next")).body.job_id;
    await first.admin.raw("GET", "/api/events");
    await held;

    const ended = first.stop(signal);
    if (signal === "SIGKILL") await ended;
    else await expect.poll(() => first.output.stderr).toContain("Stopping");
    emulator.setCooling(false);
    expect((await ended).code).toBe(signal === "SIGTERM" ? 0 : null);
    await emulator.idle();
    expect(pages).toHaveLength(2);

    const second = await serve({ DATA_DIR });
    expect(second.key).toBeUndefined();
    const admin = clientAt(second.url, first.key);
    await admin.until(next, { state: "done" });
    expect(await admin.job(batch)).toMatchObject(job);
    expect(pages).toHaveLength(total);
  },
);

test("`emulate` is a network printer that saves its labels", async () => {
  const out = tempFolder();
  const options = "--model PT-P750W --media tze-24 --port 0 --snmp-port 0".split(" ");
  const emulator = ending(startCommand(["emulate", ...options, "--out", out]));
  const [, port, snmp] = (await emulator.says(/127\.0\.0\.1:(\d+), with SNMP on port (\d+)/)).map(Number);
  const { admin, addPrinter } = await testHub({ wiring: systemWiring() });
  const connection = { type: "tcp", host: "127.0.0.1", port, snmp: { port: snmp } };
  expect(await addPrinter("tape", { connection })).toMatchObject({ model: "PT-P750W", media: "tze-24" });

  const request = { printer: "tape", template_id: "qr_only", data: { qr_payload: "Basil" } };
  await admin.until((await admin.ok("POST", "/api/print", request)).job_id, {
    state: "done",
    confirmed: true,
  });
  const [, file] = await emulator.says(/saved as (.+)\n/);
  expect(await scan(await bitmapOf(readFileSync(file)))).toEqual(["Basil"]);
});

test("`emulate` gives a P-touch its usual tape, and lists the rolls when it is given another", async () => {
  const args = ["emulate", "--model", "PT-P750W", "--port", "0"];
  await ending(startCommand(args)).says(/with media tze-12/);
  expect(await ending(startCommand([...args, "--media", "62"])).ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("tze-24"),
  });
});
