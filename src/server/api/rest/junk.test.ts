import net from "node:net";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { cases } from "#test/cases";
import { testHub } from "#test/hub";
import { junk, nearly } from "#test/junk";
import { numberedPng } from "#test/numbered";
import { isTestServer } from "#test/postgres";
import { loopbackRig } from "#test/rig";
import { CALLS, sampleThings, sendCall } from "#test/route-table";
import * as deviceNodes from "@/printer/transports/device-node";
import { openApiDocument } from "./openapi";
import { REST_ROUTES } from "./rest";

const document = openApiDocument();
const OPERATIONS = Object.entries(document.paths).flatMap(([path, item]) =>
  Object.entries(item).map(([method, operation]) => ({ ...operation, path, method: method.toUpperCase() })),
);

/**
 * Junk can name any host. So every connection but to the tests' own databases fails before its name is
 * looked up. Printers are reached through the simulated wiring alone.
 */
async function isolatedHub() {
  const { connect } = net.Socket.prototype;
  const spies = [
    vi.spyOn(deviceNodes, "deviceBehind").mockResolvedValue(null),
    vi.spyOn(net.Socket.prototype, "connect").mockImplementation(function (...args) {
      const [first, second] = args.flat();
      if (isTestServer(first.host ?? second, first.port ?? first)) return connect.apply(this, args);
      setImmediate(() => this.destroy(new Error("No connection is made in this test")));
      return Object.assign(this, { connecting: true });
    }),
  ];
  // These run last to first, so the hub has stopped by then.
  onTestFinished(() => spies.forEach((spy) => spy.mockRestore()));
  return testHub();
}

/** Things for the junk to refer to. `ids` are by the word that stands before a placeholder in a path. */
async function furnish({ admin, key }) {
  const url = "http://127.0.0.1/hook";
  const { definition } = await admin.ok("GET", "/api/templates/text");
  await admin.ok("POST", "/api/templates", { key: "jar", name: "Jar", definition });
  await admin.ok("POST", "/api/printers/virtual/pause");
  const jobs = [(await admin.print("a")).body.job_id, (await admin.print("b")).body.job_id];
  await admin.ok("POST", `/api/jobs/${jobs[0]}/cancel`);
  const spare = await key("read");
  const webhook = await admin.ok("POST", "/api/admin/webhooks", { url });
  return {
    ids: {
      jobs,
      printers: ["virtual"],
      templates: ["jar", "text"],
      "api-keys": [spare.id],
      webhooks: [webhook.id],
    },
    known: {
      ...{ printer: ["virtual"], printer_id: ["virtual"], allowed_printer_ids: ["virtual"] },
      ...{ template_id: ["text", "qr_only"], data: [{ text: "a", qr_payload: "a" }] },
      ...{
        model: ["QL-700", "PT-P750W"],
        media: ["62", "d12", "tze-12"],
        scopes: ["read", "jobs:read"],
        permissions: ["jobs:read"],
      },
      ...{ url: [url], host: ["127.0.0.1"], api_key: [spare.plaintext] },
    },
  };
}

const inUrl = (value) =>
  encodeURIComponent((typeof value === "string" ? value : JSON.stringify(value)).toWellFormed());

function requestsFor({ path, parameters = [], requestBody }, { ids, known }, png) {
  const world = { components: document.components.schemas, known };
  const inQuery = parameters.filter((one) => one.in === "query");
  const properties = Object.fromEntries(inQuery.map(({ name, schema }) => [name, schema]));
  const required = inQuery.filter((one) => one.required).map(({ name }) => name);
  const query = nearly({ properties, required }, world).map((fields) =>
    Object.entries(fields ?? {})
      .slice(0, 20)
      .flatMap(([name, value]) => (value === undefined ? [] : `${inUrl(name)}=${inUrl(value)}`))
      .join("&"),
  );
  const segments = path.split("/").map((part, i, all) => {
    if (!part.startsWith("{")) return fc.constant(part);
    const real = fc.constantFrom(...(ids[all[i - 1]] ?? ["default"]));
    // The prefix keeps "" and ".." from leading to another route.
    return fc.oneof(
      { arbitrary: real, weight: 4 },
      junk.map((value) => `x${inUrl(value)}`),
    );
  });
  const schema = requestBody?.content["application/json"]?.schema;
  const upload = fc.oneof(
    fc.constant(png),
    fc.nat(png.length).map((end) => png.subarray(0, end)),
    fc.uint8Array(),
  );
  const body = schema ? nearly(schema, world).map((value) => JSON.stringify(value)) : requestBody && upload;
  return fc.tuple(fc.tuple(...segments), query, body ?? fc.constant(undefined));
}

test("no REST route is left out", () => {
  const named = (routes) => routes.map(({ method, path }) => `${method} ${path}`);
  expect(named(OPERATIONS)).toEqual(expect.arrayContaining(named(REST_ROUTES)));
});

test("the isolated hub does not even reach a printer that this test opened, nor a device", async () => {
  const { connection } = await loopbackRig();
  const { admin, addPrinter } = await isolatedHub();
  expect((await addPrinter("near", { connection })).status).toMatchObject({ online: false, reported: false });
  await admin.post("/api/printers", {
    slug: "node",
    name: "Node",
    connection: { type: "device", path: "/dev/usb/lp9" },
  });
  expect(deviceNodes.deviceBehind).toHaveBeenCalled();
});

test("an id that no tuple or database could hold gets no 500, wherever a good request names a thing", async () => {
  const { admin } = await isolatedHub();
  const things = sampleThings(admin);
  const failing = [];
  for (const call of CALLS.filter(({ via, route, sample }) => sample && (via === "rest" || !route))) {
    const good = await things.fill(call.sample);
    for (const field of Object.keys(good).filter((name) => /^\$/.test(call.sample[name]))) {
      for (const id of ["a b", "a#member", "*", "a\0", "a".repeat(600)]) {
        const { status } = await sendCall(admin, call, {
          ...good,
          [field]: Array.isArray(good[field]) ? [id] : id,
        });
        if (status === 500) failing.push(`${call.name} ${field} ${id.slice(0, 8)}`);
      }
    }
  }
  expect(failing).toEqual([]);
});

const SUBJECTS = [...new Set(OPERATIONS.map(({ tags }) => tags?.[0]))];

test.for(SUBJECTS)("junk gets no 500 from the routes for %s", async (subject) => {
  const running = await isolatedHub();
  const [things, png] = [await furnish(running), await numberedPng(1)];
  const operations = OPERATIONS.filter(({ tags }) => tags?.[0] === subject);
  // What is deleted is no longer there for the other routes.
  operations.sort((a, b) => (a.method === "DELETE") - (b.method === "DELETE"));
  for (const operation of operations) {
    await fc.assert(
      fc.asyncProperty(requestsFor(operation, things, png), async ([segments, query, body]) => {
        const response = await running.admin.raw(operation.method, `${segments.join("/")}?${query}`, body);
        await response.body?.cancel();
        // An inventory app that cannot be reached is a 502.
        if (response.status !== 502) expect(response.status, running.logs.at(-1)).toBeLessThan(500);
      }),
      cases(operation.requestBody ? 60 : operation.parameters?.length ? 20 : 2),
    );
  }
  expect(running.logs.filter((line) => JSON.parse(line).level === "error")).toEqual([]);
  // The junk was let in to the end, and did not just lock its own key out.
  expect((await running.admin.get("/api/whoami")).status).toBe(200);
});
