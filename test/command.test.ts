import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { systemWiring } from "@/printer/transports/wiring";
import { PEER_HEADER } from "@/server/api/http/context";
import { bitmapOf, scan } from "./bitmaps";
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

test("the bootstrap key is shown once, on standard output, and is in neither log nor folder", async () => {
  const settings = { DATA_DIR: tempFolder(), LOG_LEVEL: "debug" };
  const { admin, key, stop } = await serve(settings);
  await admin.ok("GET", "/api/whoami");
  await admin.get(`/api/jobs/${key}?api_key=${key}`);
  const { code, stdout, stderr } = await stop();

  expect([code, stdout.split(key).length - 1]).toEqual([0, 1]);
  expect(stderr).not.toContain(key);
  const lines = stderr.trim().split("\n");
  expect(lines.map((line) => JSON.parse(line).path)).toContain("/api/whoami");
  for (const file of readdirSync(settings.DATA_DIR, { recursive: true, withFileTypes: true }))
    expect(file.isFile() && readFileSync(join(file.parentPath, file.name)).includes(key)).toBe(false);

  const again = await serve(settings);
  expect(again.key).toBeUndefined();
  expect((await clientAt(again.url, key).get("/api/whoami")).status).toBe(200);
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

    const admin = clientAt((await serve({ DATA_DIR })).url, first.key);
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
