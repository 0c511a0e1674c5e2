import { expect, test } from "vitest";
import { testHub } from "#test/hub";
import { onPostgres } from "#test/postgres";

const OK = { status: "ok" };

test("a printer in trouble degrades a ready hub, and is named", async () => {
  const { admin } = await testHub();
  expect(await admin.ok("GET", "/readiness")).toMatchObject({
    status: "ready",
    checks: { database: OK, migrations: OK, workers: OK, printers: OK },
  });
  await admin.ok("PATCH", "/api/printers/virtual/virtual", { cover_open: true });
  expect(await admin.ok("GET", "/readiness")).toMatchObject({
    status: "degraded",
    checks: { printers: { status: "fail", detail: "Virtual printer: The cover is open. Close it." } },
  });
});

test("a missing migration is a 503", async () => {
  const { admin, hub } = await testHub();
  await hub.db.$executeRaw`DELETE FROM _migrations WHERE name = '0001_start'`;
  expect(await admin.get("/readiness")).toMatchObject({
    status: 503,
    body: { status: "not-ready", checks: { migrations: { detail: "0001_start is not applied." } } },
  });
});

test.skipIf(onPostgres)("a failing worker shows until it recovers", async () => {
  const { admin, hub } = await testHub();
  const workers = async () => (await admin.get("/readiness")).body.checks.workers.status;
  await admin.ok("GET", "/api/printers/virtual/status?refresh=true");
  await hub.db.$queryRaw`PRAGMA query_only = true`;
  await admin.patch("/api/printers/virtual/virtual", { cover_open: true });
  await expect.poll(workers).toBe("fail");
  await hub.db.$queryRaw`PRAGMA query_only = false`;
  await expect.poll(workers).toBe("ok");
});
