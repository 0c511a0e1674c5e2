import { expect, onTestFinished, test } from "vitest";
import { systemWiring } from "@/printer/transports/wiring";
import { startPostgres, startRedis } from "../../scripts/servers.mjs";
import { survivesCrashes } from "../crashes";
import { desk } from "../desk";
import { tempFolder, testHub } from "../hub";
import { codeOf } from "../people";
import { makeDatabase, sharedSettings, sql } from "../postgres";
import { serveHub } from "../process";
import { clientAt } from "../remote";
import { loopbackRig } from "../rig";

async function own(start) {
  const server = await start();
  onTestFinished(server.remove);
  return server;
}

test(
  "instances that start at the same moment migrate once and show one bootstrap key",
  { timeout: 180_000 },
  async () => {
    const DATA_DIR = tempFolder();
    await makeDatabase(DATA_DIR);
    const hubs = await Promise.all([1, 2, 3].map(() => serveHub({ DATA_DIR })));
    onTestFinished(() => Promise.all(hubs.map((hub) => hub.stop())));
    const keys = hubs.flatMap(({ key }) => key ?? []);
    expect(keys).toHaveLength(1);
    const answers = await Promise.all(
      hubs.map(({ url }) => clientAt(url, keys[0]).ok("GET", "/.well-known/jwks.json")),
    );
    expect(new Set(answers.map(({ keys }) => keys[0].kid)).size).toBe(1);
    expect(await sql(sharedSettings(DATA_DIR).DATABASE_URL, 'SELECT slug FROM "Printer"')).toEqual([
      { slug: "virtual" },
    ]);
  },
);

// `npm run test:cluster -- --mode soak` has the long form.
const [labels, kills] = process.env.TEST_MODE === "soak" ? [300, 6] : [40, 3];
test(
  `one of two instances is killed, ${kills} times during ${labels} labels: none lost, none twice`,
  { timeout: 600_000 },
  async () => {
    const DATA_DIR = tempFolder();
    await makeDatabase(DATA_DIR);
    await survivesCrashes({ start: () => serveHub({ DATA_DIR }), instances: 2, labels, kills });
  },
);

test(
  "when the driving instance dies for good, the other takes its network printer over",
  { timeout: 180_000 },
  async () => {
    const DATA_DIR = tempFolder();
    await makeDatabase(DATA_DIR);
    const [first, printer] = [await serveHub({ DATA_DIR }), await loopbackRig()];
    onTestFinished(() => first.stop("SIGKILL"));
    await clientAt(first.url, first.key).ok("POST", "/api/printers", {
      slug: "desk",
      name: "Desk",
      connection: printer.connection,
    });
    const { admin } = await testHub({
      folder: DATA_DIR,
      env: { BOOTSTRAP_KEY: first.key },
      wiring: systemWiring(),
    });
    await first.stop("SIGKILL");
    await admin.until((await admin.print("After", { printer: "desk" })).body.job_id, {
      state: "done",
      confirmed: true,
    });
    expect(printer.pages).toHaveLength(1);
  },
);

test(
  "while PostgreSQL is down requests get 503, and afterwards the batch goes on where it was",
  { timeout: 180_000 },
  async () => {
    const postgres = await own(startPostgres);
    const { admin, anonymous, addPrinter, logs } = await testHub({
      env: { DATABASE_URL: postgres.url },
      wiring: systemWiring(),
    });
    const printer = await loopbackRig({ labelMs: 200 });
    await addPrinter("desk", { connection: printer.connection });
    const stopped = new Promise((resolve) => printer.during(3, () => resolve(postgres.stop())));
    const { job_id } = (await admin.print("Hi", { printer: "desk", options: { copies: 6 } })).body;
    await stopped;

    for (const answer of [admin.get("/api/jobs"), admin.print("No"), admin.get("/readiness")]) {
      expect((await answer).body, logs.at(-1)).toMatchObject({
        status: 503,
        error_code: "storage_unavailable",
      });
    }
    expect((await anonymous.get("/healthz")).status).toBe(200);
    await postgres.start();

    await expect.poll(async () => (await admin.get(`/api/jobs/${job_id}`)).body.state).toBe("done");
    expect(printer.pages).toHaveLength(6);
    await admin.until((await admin.print("Next", { printer: "desk" })).body.job_id, { state: "done" });
  },
);

test(
  "after a restart of PostgreSQL a printer is left to the instance that was driving it, for a while",
  { timeout: 180_000 },
  async () => {
    const postgres = await own(startPostgres);
    const env = { DATABASE_URL: postgres.url };
    const { admin, adminKey, printerId, batch, hold, out } = await desk("snmp", { env });
    const second = hold(2);
    const id = await batch(["a", "b", "c"]);
    await second.reached();
    const { leases, events } = (await testHub({ env: { ...env, BOOTSTRAP_KEY: adminKey } })).hub;

    await postgres.stop();
    const linkedAgain = new Promise((resolve) =>
      events.subscribe(({ type }) => type === "access.changed" && resolve()),
    );
    await postgres.start();
    await linkedAgain;
    expect(await leases.take(printerId)).toBeNull();
    second.release();

    await expect.poll(async () => (await admin.get(`/api/jobs/${id}`)).body.state).toBe("done");
    expect(await out()).toEqual(["a", "b", "c"]);
    await expect.poll(() => leases.take("a dead instance's"), { timeout: 60_000 }).not.toBeNull();
  },
);

test.for(["down", "hung"])(
  "while Redis is %s limits hold for each instance, and are shared again afterwards",
  async (trouble) => {
    const [redis, folder] = [await own(startRedis), tempFolder()];
    const one = await testHub({ folder, env: { REDIS_URL: redis.url } });
    const two = await testHub({ folder, env: { REDIS_URL: redis.url, BOOTSTRAP_KEY: one.adminKey } });
    async function admitted() {
      const { plaintext } = await one.key("read", { request_limit: { count: 3, window_seconds: 86_400 } });
      const codes = [];
      for (let n = 0; n < 10; n++)
        codes.push(await codeOf([one, two][n % 2].as(plaintext).get("/api/whoami")));
      return codes.filter((code) => code !== "rate_limit_exceeded");
    }
    const states = () =>
      Promise.all(
        [one, two].map(async ({ admin }) => (await admin.ok("GET", "/readiness")).checks.redis.status),
      );
    expect(await admitted()).toEqual(Array(3).fill(200));

    await (trouble === "down" ? redis.stop() : redis.send("SIGSTOP"));
    expect(await admitted()).toEqual(Array(6).fill(200));
    await expect.poll(states).toEqual(["fail", "fail"]);

    await (trouble === "down" ? redis.start() : redis.send("SIGCONT"));
    await expect.poll(states).toEqual(["ok", "ok"]);
    expect(await admitted()).toEqual(Array(3).fill(200));
  },
);
