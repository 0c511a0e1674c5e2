import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { desk } from "#test/desk";
import { tempFolder, testHub } from "#test/hub";
import { numberedPng } from "#test/numbered";

const UNAVAILABLE = {
  status: 503,
  body: { error_code: "storage_unavailable", error_message: expect.stringContaining("data folder") },
};

// Permissions would not stop root, so SQLite's own switches raise the errors of a full and a read-only disk.
const setReadOnly = ({ db }, on) => db.$queryRawUnsafe(`PRAGMA query_only = ${on}`);
const setMaxPages = ({ db }, pages) => db.$queryRawUnsafe(`PRAGMA max_page_count = ${pages}`);

test("a full disk refuses a job whole, and takes it once there is room", async () => {
  const { hub, admin } = await testHub();
  const file = Buffer.concat([await numberedPng(1), randomBytes(200_000)]);
  await setMaxPages(hub, 1);
  expect(await admin.post("/api/print/image", file)).toMatchObject(UNAVAILABLE);
  expect(await admin.ok("GET", "/api/jobs")).toEqual([]);

  await setMaxPages(hub, 1_000_000);
  await admin.until((await admin.ok("POST", "/api/print/image", file)).job_id, { state: "done" });
});

test("an unwritable database refuses jobs and is not ready, but can be read", async () => {
  const { hub, admin, anonymous } = await testHub();
  await setReadOnly(hub, true);
  expect(await admin.print("Basil")).toMatchObject(UNAVAILABLE);
  expect(await admin.ok("GET", "/api/jobs")).toEqual([]);
  expect(await admin.get("/readiness")).toMatchObject({
    status: 503,
    body: { status: "not-ready", checks: { database: { status: "fail" } } },
  });
  expect((await anonymous.get("/healthz")).status).toBe(200);
});

test("a batch waits while its progress cannot be written, and repeats nothing", async () => {
  const { hub, admin, logs, batch, hold, out } = await desk("usb");
  const second = hold(2);
  const id = await batch(["a", "b", "c"]);
  await second.reached();
  await setReadOnly(hub, true);
  second.release();

  await expect.poll(() => logs.join()).toContain("Printing waits");
  expect(await out()).toEqual(["a", "b"]);
  await setReadOnly(hub, false);
  await admin.until(id, { state: "done", confirmed: true });
  expect(await out()).toEqual(["a", "b", "c"]);
});

test("a data folder that cannot be made stops the start, and is named", async () => {
  const file = join(tempFolder(), "file");
  writeFileSync(file, "");
  const folder = join(file, "data");
  await expect(testHub({ folder })).rejects.toThrow(`Cannot write to the data folder ${folder}`);
});
