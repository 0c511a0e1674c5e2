import { expect, test } from "vitest";
import { tempFolder, testHub } from "../hub";
import { codeOf, person, share, unshare } from "../people";
import { sharedSettings, sql } from "../postgres";
import { rig, room } from "../rig";
import { standIn } from "../stand-ins";

async function twoInstances(pluggedInto = 0) {
  const folder = tempFolder();
  const wiring = (instance) =>
    instance === pluggedInto ? room().wiring : { ...room().wiring, usb: async () => [] };
  const one = await testHub({ folder, wiring: wiring(0) });
  const two = await testHub({ folder, wiring: wiring(1), env: { BOOTSTRAP_KEY: one.adminKey } });
  return { one, two, folder };
}

test("sessions and tokens work at either instance, and a revocation holds at both from the next request", async () => {
  const { one, two } = await twoInstances();
  const [key, maker] = [await one.key("print"), await person(one, "maker")];
  await share(one.admin, "printer/virtual", `user:${maker.id}`, "operator");
  const { access_token } = await key.ok("POST", "/api/v1/api-keys/validate");
  const there = [
    two.as(key.plaintext),
    two.anonymous.with({ authorization: `Bearer ${access_token}` }),
    two.anonymous.with({ cookie: maker.cookie }),
  ];
  const tries = () => Promise.all(there.map((client) => codeOf(client.print("Hi"))));
  expect(await tries()).toEqual([202, 202, 202]);
  const stream = await there[0].raw("GET", "/api/events");

  await one.admin.ok("DELETE", `/api/admin/api-keys/${key.id}`);
  await unshare(one.admin, "printer/virtual", `user:${maker.id}`);

  expect(await tries()).toEqual(["key_disabled", "key_disabled", "insufficient_scope"]);
  expect(await stream.text()).toContain(": connected");
});

test("limits, quotas and idempotency keys are shared", async () => {
  const { one, two } = await twoInstances();
  await one.admin.ok("POST", "/api/printers/virtual/pause");
  const race = (key, count, call) =>
    Promise.all(Array.from({ length: count }, (_, n) => call([one, two][n % 2].as(key.plaintext))));
  const admitted = (answers) => answers.filter(({ status }) => status < 300).length;

  const limited = await one.key("read", { request_limit: { count: 20, window_seconds: 86_400 } });
  expect(admitted(await race(limited, 60, (client) => client.get("/api/whoami")))).toBe(20);
  expect(
    admitted(
      await race(await one.key("print", { daily_label_quota: 5 }), 12, (client) => client.print("Hi")),
    ),
  ).toBe(5);
  const repeats = await race(await one.key("print"), 10, (client) =>
    client.print("Once", { idempotency_key: "same" }),
  );
  expect([admitted(repeats), new Set(repeats.map(({ body }) => body.job_id)).size]).toEqual([10, 1]);
});

test.for([0, 1])(
  "a USB printer is driven by instance %i, where it is plugged in, whichever takes the request",
  async (plugged) => {
    const printer = rig("usb");
    const { one, two } = await twoInstances(plugged);
    await one.addPrinter("desk", { connection: printer.connection });
    for (const { admin } of [one, two]) {
      const { job_id } = (await admin.print("Hi", { printer: "desk" })).body;
      await admin.until(job_id, { state: "done", confirmed: true });
    }
    printer.emulator.setCover(true);
    for (const { admin } of [one, two]) {
      expect((await admin.ok("GET", "/api/printers/desk/status?refresh=true")).errors).toContain(
        "printer_cover_open",
      );
    }
    expect(printer.pages).toHaveLength(2);
  },
);

test("the instance that does not drive a virtual printer still handles it, shows its output and streams its events", async () => {
  const { one, two } = await twoInstances();
  const { id } = await one.admin.ok("GET", "/api/printers/virtual");
  await one.admin.ok("GET", "/api/printers/virtual/status?refresh=true");
  const { admin } = one.hub.queue.virtual(id) ? two : one;
  const stream = (await admin.raw("GET", "/api/events")).body.getReader();

  expect((await admin.ok("PATCH", "/api/printers/virtual/virtual", { media: "29" })).media).toBe("29");
  await admin.print("Far away");
  let heard = "";
  while (!heard.includes('"to_state":"done"')) heard += Buffer.from((await stream.read()).value);
  await stream.cancel();

  expect(await admin.ok("GET", "/api/printers/virtual/virtual/output")).toMatchObject([{ media: "29" }]);
  expect([one, two].filter(({ hub }) => hub.queue.virtual(id))).toHaveLength(1);
});

test("a webhook is sent once, and still is after its sender has stopped", async () => {
  const { one, two } = await twoInstances();
  const receiver = await standIn(() => [200]);
  await two.admin.ok("POST", "/api/admin/webhooks", { url: receiver.url, events: ["api_key.created"] });
  for (const instance of [one, two, one, two]) await instance.key("read");
  await expect.poll(() => two.hub.db.webhookDelivery.count({ where: { state: "delivered" } })).toBe(4);
  await one.stop();
  await two.key("read");
  await expect.poll(() => two.hub.db.webhookDelivery.count({ where: { state: "delivered" } })).toBe(5);
  expect(receiver.requests).toHaveLength(5);
});

test("an instance that loses its lease in mid-batch prints no label twice", async () => {
  const { one, folder } = await twoInstances();
  const printer = rig("snmp", { labelMs: 300 });
  await one.addPrinter("desk", { connection: printer.connection });
  const cut =
    "SELECT pg_terminate_backend(pid) FROM pg_locks WHERE locktype = 'advisory' AND pid IN (SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND state = 'idle')";
  printer.during(3, () => sql(sharedSettings(folder).DATABASE_URL, cut));

  const { job_id } = (await one.admin.print("Hi", { printer: "desk", options: { copies: 8 } })).body;

  await expect.poll(async () => (await one.admin.job(job_id)).finished_at).toBeTruthy();
  await printer.emulator.idle();
  const { state, labels_printed } = await one.admin.job(job_id);
  expect([state, printer.pages.length - labels_printed]).toEqual(
    state === "done" ? ["done", 0] : ["interrupted", expect.toBeOneOf([0, 1])],
  );
  await one.admin.until((await one.admin.print("Next", { printer: "desk" })).body.job_id, { state: "done" });
});
