import { expect, test } from "vitest";
import { testHub } from "./hub";
import { organization } from "./people";
import { CALLS, sampleThings, sendCall } from "./route-table";

const ID = /[0-9a-f]{8}-[0-9a-f]{4}-7[0-9a-f]{3}-[0-9a-f]{4}-[0-9a-f]{12}/g;
const NO_SUCH_ID = "01900000-0000-7000-8000-000000000000";

async function answerOf(client, call, input) {
  const response = await sendCall(client, call, input);
  const endless = response.headers.get("content-type") === "text/event-stream";
  return {
    status: response.status,
    text: endless ? (await response.body.cancel(), "") : await response.text(),
  };
}

/** Every id that stands in a row of the organization, in any table that has such rows. */
async function idsIn({ db }, organizationId) {
  const tables = Object.keys(db).filter((name) => db[name]?.fields?.organizationId);
  const rows = await Promise.all(tables.map((name) => db[name].findMany({ where: { organizationId } })));
  return new Set(JSON.stringify(rows).match(ID));
}

test.for(["an admin", "an admin key"])(
  "%s learns nothing of another organization on any route",
  async (who) => {
    const t = await testHub();
    const theirAdmin = await organization(t, "acme");
    const issued = await theirAdmin.ok("POST", "/api/admin/api-keys", { name: "Theirs", scopes: ["admin"] });
    const stranger = who === "an admin" ? theirAdmin : t.as(issued.plaintext);
    const things = sampleThings(t.admin);
    const calls = CALLS.filter(({ scope }) => scope !== "open");
    const inputs = [];
    for (const { sample } of calls) inputs.push(await things.fill(sample));
    const auditOf = async () => (await t.admin.ok("GET", "/api/admin/audit?limit=1000")).map(({ id }) => id);
    const [ours, before] = [await idsIn(t.hub, "default"), await auditOf()];
    expect(ours.size).toBeGreaterThan(20);

    for (const [index, call] of calls.entries()) {
      const { $body, ...input } = inputs[index] ?? {};
      const named = JSON.stringify(input).match(ID) ?? [];
      const answer = await answerOf(stranger, call, inputs[index]);
      const shown = (answer.text.match(ID) ?? []).filter((id) => ours.has(id) && !named.includes(id));
      expect(shown, call.name).toEqual([]);
      if (call.only === "hub admins") expect(answer.status, call.name).toBe(403);
      if (named.length === 0) continue;

      // Grocy gets its refusal as a failed job.
      if (call.name === "POST /api/webhook/grocy") {
        expect((await stranger.job(JSON.parse(answer.text).job_id)).error_code).toBe("printer_not_found");
        continue;
      }
      const unknown = JSON.parse(JSON.stringify(input).replace(ID, NO_SUCH_ID));
      expect(answer.status, call.name).toBeGreaterThanOrEqual(400);
      expect({ ...answer, text: answer.text.replace(ID, NO_SUCH_ID) }, call.name).toEqual(
        await answerOf(stranger, call, { ...unknown, ...($body && { $body }) }),
      );
    }
    expect(await auditOf()).toEqual(before);
  },
);

test("events, webhooks, keys and grants stop at the organization's edge", async () => {
  const t = await testHub();
  const theirs = await organization(t, "acme");
  const things = sampleThings(t.admin);
  const { $url, $printer, $member, $group } = await things.fill({
    $url: "$url",
    $printer: "$printer",
    $member: "$member",
    $group: "$group",
  });
  const webhook = await theirs.ok("POST", "/api/admin/webhooks", { url: $url, events: ["job.done"] });
  const stream = (await theirs.raw("GET", "/api/events")).body.getReader();

  const ours = (await t.admin.print("Ours", { printer: "virtual" })).body;
  await t.admin.until(ours.job_id, { state: "done" });
  expect(await theirs.ok("GET", `/api/admin/webhooks/${webhook.id}/deliveries`)).toEqual([]);
  const own = (await theirs.print("Theirs")).body;
  let heard = "";
  while (!heard.includes(own.job_id)) heard += Buffer.from((await stream.read()).value);
  await stream.cancel();

  expect(heard).not.toContain(ours.printer_id);
  expect((await theirs.ok("POST", "/api/v1/api-keys/verify", { key: t.adminKey })).code).toBe("invalid_key");
  const refused = [
    theirs.post("/api/admin/api-keys", {
      name: "Theirs",
      scopes: ["print"],
      allowed_printer_ids: [$printer],
    }),
    theirs.post("/api/admin/invitations", { group_ids: [$group] }),
    theirs.call("PUT", `/api/access/printer/virtual/grants/user:${$member}`, { relation: "operator" }),
    theirs.call("PUT", `/api/access/printer/virtual/grants/group:${$group}`, { relation: "operator" }),
  ];
  expect((await Promise.all(refused)).map(({ status }) => status)).toEqual([422, 404, 404, 404]);
});
