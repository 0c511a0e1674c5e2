import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { Webhook } from "standardwebhooks";
import { expect, onTestFinished, test } from "vitest";
import { KEYS } from "#test/callers";
import { skipDays, skipSeconds } from "#test/clock";
import { testHub } from "#test/hub";
import { sweepKeys } from "../keys/sweep";

const WEBHOOKS = "/api/admin/webhooks";

/** Adds a webhook to a server on loopback, which answers with `reply.status`, or not at all if that is null. */
async function receiver(admin, more = {}) {
  const [got, reply] = [[], { status: 200, headers: {} }];
  const server = createServer(async (request, response) => {
    const body = await text(request);
    got.push({ headers: request.headers, body, ...JSON.parse(body) });
    if (reply.status) response.writeHead(reply.status, reply.headers).end();
  });
  const close = () => server.close().closeAllConnections();
  onTestFinished(close);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${server.address().port}/hook`;
  const { id, secret } = await admin.ok("POST", WEBHOOKS, { url, ...more });
  const path = `${WEBHOOKS}/${id}`;
  const log = (client = admin) => client.ok("GET", `${path}/deliveries`);
  return { got, reply, close, url, path, secret, log, types: () => got.map(({ type }) => type) };
}

test("a key's events arrive in order, signed, and without the key", async () => {
  const { admin, hub, key } = await testHub();
  const { got, types, secret } = await receiver(admin);
  const { id } = await key("read", { name: "Pantry" });
  await admin.ok("PATCH", `${KEYS}/${id}`, { notes: "Shelf" });
  await admin.ok("POST", `${KEYS}/${id}/rotate`);
  await admin.ok("DELETE", `${KEYS}/${id}`);

  await expect
    .poll(types)
    .toEqual(["created", "updated", "rotated", "deleted"].map((verb) => `api_key.${verb}`));
  for (const { body, headers } of got) {
    expect(new Webhook(secret).verify(body, headers).data).toMatchObject({ key_id: id, key_name: "Pantry" });
    expect(() => new Webhook(secret).verify(`${body} `, headers)).toThrow();
    expect(body).not.toMatch(/lh_pat_[\w-]{10}/);
  }
  const kept = [
    await admin.ok("GET", WEBHOOKS),
    await hub.db.webhook.findMany(),
    await hub.db.auditEvent.findMany(),
  ];
  expect(JSON.stringify(kept)).not.toContain(secret.slice("whsec_".length));
});

test("limits, expiry, finished jobs and faults are announced to those who asked for them", async () => {
  const { admin, hub, key } = await testHub();
  const [all, jobs, off] = [
    await receiver(admin),
    await receiver(admin, { events: ["job.done"] }),
    await receiver(admin, { enabled: false }),
  ];
  const client = await key("print", { rate_limit_per_minute: 1, expires_days: 1 });
  const answers = await Promise.all([client.print("Basil"), client.print("Basil")]);
  const { job_id } = answers.find(({ status }) => status === 202).body;
  await admin.until(job_id, { state: "done" });
  for (const cover_open of [true, false])
    await admin.ok("PATCH", "/api/printers/virtual/virtual", { cover_open });
  await sweepKeys(hub);
  skipDays(2);
  await sweepKeys(hub);

  await expect
    .poll(() => all.types().sort())
    .toEqual([
      ...["api_key.created", "api_key.expired", "api_key.expiring", "api_key.rate_limited"],
      ...["job.done", "printer.fault", "printer.recovered"],
    ]);
  await expect
    .poll(() => jobs.got)
    .toMatchObject([{ type: "job.done", data: { job_id, api_key_id: client.id } }]);
  expect([(await jobs.log()).length, await off.log()]).toEqual([1, []]);
});

test("a delivery is tried again under the same id, ever later, and then given up", async () => {
  const { admin, hub, key } = await testHub();
  const { got, reply, log } = await receiver(admin);
  reply.status = 503;
  await key("read");
  const pauses = [];
  for (let attempts = 1; attempts < 8; attempts++) {
    await expect.poll(log).toMatchObject([{ attempts, state: "pending", last_status: 503 }]);
    const [{ last_attempt_at, next_attempt_at }] = await log();
    pauses.push(Math.round((Date.parse(next_attempt_at) - Date.parse(last_attempt_at)) / 1000));
    skipSeconds(pauses.at(-1) + 1);
    hub.events.publish({ type: "webhook.due" });
  }
  await expect.poll(log).toMatchObject([{ attempts: 8, state: "failed", next_attempt_at: null }]);
  expect(pauses).toEqual([5, 30, 300, 1800, 7200, 18_000, 54_000]);
  expect(got.map(({ headers }) => headers["webhook-id"])).toEqual(Array(8).fill((await log())[0].id));
});

test("a receiver that hangs holds up nobody else, and gets its event after a restart", async () => {
  const first = await testHub();
  const [slow, quick] = [await receiver(first.admin), await receiver(first.admin)];
  slow.reply.status = null;
  await first.key("read");
  await expect.poll(() => [slow.got.length, quick.got.length]).toEqual([1, 1]);
  await first.stop();

  slow.reply.status = 204;
  const admin = (await testHub({ folder: first.folder })).as(first.adminKey);
  await expect.poll(() => slow.log(admin)).toMatchObject([{ state: "delivered", last_status: 204 }]);
  expect(new Webhook(slow.secret).verify(slow.got[1].body, slow.got[1].headers).type).toBe("api_key.created");
});

test("the test button reports what happened, follows no redirect and does not try again", async () => {
  const { admin } = await testHub();
  const [hook, elsewhere] = [await receiver(admin), await receiver(admin)];
  const press = () => admin.ok("POST", `${hook.path}/test`);
  expect(await press()).toMatchObject({ event: "webhook.test", state: "delivered", last_status: 200 });

  Object.assign(hook.reply, { status: 307, headers: { location: elsewhere.url } });
  expect(await press()).toMatchObject({
    state: "failed",
    last_error: "Redirects are not followed.",
    next_attempt_at: null,
  });
  expect(elsewhere.got).toEqual([]);

  hook.close();
  expect(await press()).toMatchObject({
    state: "failed",
    last_error: expect.stringContaining("ECONNREFUSED"),
  });
  expect(await hook.log()).toHaveLength(3);
});
