import { describe, expect, test } from "vitest";
import { externalServer, modelJson, tuple } from "#test/fga";
import { testHub } from "#test/hub";
import { person, share } from "#test/people";
import { problemOf } from "@/server/api/http/problem";
import { change } from "@/server/core/database/change";
import { readSettings } from "@/server/core/settings/settings";
import { OWN_STORE_ID } from "../own-store";

const SHARED = ["user:a member group:shop", "group:shop#member operator printer:p"].map(tuple);
const MAY_SEE = tuple("user:a viewer printer:p");
const MINE = { user: "user:a", relation: "viewer", type: "printer" };
const UNAVAILABLE = { code: "access_unavailable", status: 503 };
const printers = (length) => Array.from({ length }, (_, index) => tuple(`user:a viewer printer:${index}`));

test("the hub writes its model and its grants to the server, and decides by what is there", async () => {
  const { remote, start } = await externalServer();
  const { hub, admin } = await start();
  const { relations } = hub;
  await relations.write({ writes: SHARED });
  await relations.write({ writes: SHARED, deletes: printers(150) });
  expect((await remote.check(MAY_SEE)).allowed).toBe(true);
  expect(await relations.explain(MAY_SEE)).toEqual(SHARED);
  expect(await relations.listObjects(MINE)).toEqual(["printer:p"]);
  expect(await relations.listUsers({ object: "printer:p", relation: "viewer", type: "user" })).toEqual([
    "user:a",
  ]);
  expect(await relations.read({ object: "group:", user: "user:a" })).toEqual([SHARED[0]]);

  await remote.deleteTuples([SHARED[0]]);
  expect(await relations.check(MAY_SEE)).toBe(false);
  expect(await relations.explain(MAY_SEE)).toBeNull();
  expect(await relations.check(MAY_SEE, [SHARED[0]])).toBe(true);
  await change(hub, (tx) => relations.within(tx).write({ writes: [SHARED[0]] }));
  expect(await change(hub, (tx) => relations.within(tx).check(MAY_SEE))).toBe(true);

  const local = await admin.post(`/api/fga/stores/${OWN_STORE_ID}/write`, {
    deletes: { tuple_keys: SHARED },
  });
  expect(local.body.message).toContain("external OpenFGA server");
});

test("the server's limits on contextual tuples and on lists cut nothing short", async () => {
  const { relations } = (await (await externalServer()).start()).hub;
  expect(await relations.check(tuple("user:a viewer printer:100"), printers(101))).toBe(true);
  expect(await relations.listObjects(MINE, printers(101))).toHaveLength(101);
  const writes = Array.from({ length: 1001 }, (_, index) => tuple(`user:${index} member group:shop`));
  await relations.write({ writes });
  expect(await relations.listUsers({ object: "group:shop", relation: "member", type: "user" })).toHaveLength(
    1001,
  );
});

test("grants are copied once on the way there, and are current on the way back", async () => {
  const { server, remote, folder, start } = await externalServer();
  const before = await testHub({ folder });
  await before.hub.relations.write({ writes: [...SHARED, ...printers(250)] });
  await before.stop();

  const first = await start();
  let writes = 0;
  server.trouble.handle = ({ url }, response) =>
    url.endsWith("/write") && ++writes === 2 && response.writeHead(500).end();
  await expect(first.hub.relations.check(MAY_SEE)).rejects.toMatchObject(UNAVAILABLE);
  // The server has this one already, from the half of the copy that arrived.
  await change(first.hub, (tx) => first.hub.relations.within(tx).write({ deletes: printers(1) }));
  await expect.poll(() => first.hub.relations.listObjects(MINE)).toHaveLength(250);
  await first.stop();

  await remote.deleteTuples([SHARED[0]]);
  await remote.writeAuthorizationModel(modelJson({ printer: ["viewer: [user:*]"] }));
  const second = await start();
  expect(await second.hub.relations.listObjects(MINE)).toHaveLength(249);
  expect((await remote.readAuthorizationModels()).authorization_models).toHaveLength(2);
  await second.hub.relations.write({ writes: [tuple("user:b owner printer:p")], deletes: printers(250) });
  await second.stop();

  const { relations } = (await testHub({ folder })).hub;
  expect(await relations.check(tuple("user:a viewer printer:7"))).toBe(false);
  expect(await relations.check(tuple("user:b viewer printer:p"))).toBe(true);
});

test("with a model id, the hub decides by that model and writes none", async () => {
  const { server, remote, start } = await externalServer();
  const { id, ...own } = (await server.sdk({ storeId: OWN_STORE_ID }).readLatestAuthorizationModel())
    .authorization_model;
  const printer = own.type_definitions.find(({ type }) => type === "printer");
  printer.relations.viewer = { this: {} };
  const { authorization_model_id } = await remote.writeAuthorizationModel(own);
  const { relations } = (await start({ OPENFGA_MODEL_ID: authorization_model_id })).hub;
  await relations.write({ writes: SHARED });
  expect(await relations.check(tuple("user:a operator printer:p"))).toBe(true);
  expect(await relations.check(MAY_SEE)).toBe(false);
  expect((await remote.readAuthorizationModels()).authorization_models.map((one) => one.id === id)).toEqual([
    false,
  ]);
});

test("a server in trouble means a 503 that holds no token, and the hub recovers by itself", async () => {
  const { server, start } = await externalServer();
  const json = { "content-type": "application/json" };
  const hangUp = (request) => request.socket.destroy();
  server.trouble.handle = hangUp;
  const { hub } = await start();
  await expect(hub.relations.check(MAY_SEE)).rejects.toMatchObject(UNAVAILABLE);
  server.trouble.handle = undefined;
  await hub.relations.write({ writes: SHARED });

  const troubles = [
    hangUp,
    (_, response) => response.writeHead(429, { "retry-after": "600" }).end(),
    (_, response) => response.writeHead(200, { "content-type": "text/html" }).end("<p>Sign in</p>"),
    ({ headers }, response) =>
      response.writeHead(400, json).end(JSON.stringify({ message: headers.authorization })),
  ];
  const silence = () => true;
  const vague = (_, response) => response.writeHead(200, json).end('{"allowed": "yes"}');
  for (const handle of [...troubles, silence, vague]) {
    server.trouble.handle = handle;
    const error = await hub.relations.check(MAY_SEE).catch((error) => error);
    expect(error).toMatchObject(UNAVAILABLE);
    expect(JSON.stringify([problemOf(error), error.cause, error.cause.stack])).not.toContain(server.adminKey);
    server.trouble.handle = undefined;
    expect(await hub.relations.check(MAY_SEE)).toBe(true);
  }
  for (const handle of troubles) {
    server.trouble.handle = (request, response) =>
      request.url.endsWith("/write") && handle(request, response);
    await expect(hub.relations.write({ deletes: SHARED })).rejects.toMatchObject(UNAVAILABLE);
  }
  expect(await hub.db.fgaTuple.count({ where: { object: "group:shop" } })).toBe(1);
});

test("a member prints through the server, gets a 503 while it is away, and prints again", async () => {
  const { server, start } = await externalServer();
  const first = await start();
  const member = await person(first, "somebody", { role: "member" });
  await share(first.admin, "printer/virtual", "members", "operator");
  const print = () => member.print("Basil", { printer: "virtual" });
  expect((await print()).status).toBe(202);

  server.trouble.handle = (request) => request.socket.destroy();
  expect(await print()).toMatchObject({ status: 503, body: { error_code: "access_unavailable" } });
  expect(await first.hub.db.job.count()).toBe(1);
  expect(first.logs.join()).toMatch(/socket hang up|ECONNRESET/);
  server.trouble.handle = undefined;
  expect((await print()).status).toBe(202);
});

describe("settings", () => {
  const read = (env) =>
    readSettings(
      Object.fromEntries(Object.entries(env).map(([name, value]) => [`PRINTER_HUB_OPENFGA_${name}`, value])),
    );
  const both = { API_URL: "https://fga.example.com/", STORE_ID: OWN_STORE_ID };
  const client = { API_TOKEN_ISSUER: "https://id.example.com", CLIENT_ID: "hub", CLIENT_SECRET: "secret" };

  test("the URL loses its last slash", () => {
    expect(read(both).OPENFGA_API_URL).toBe("https://fga.example.com");
  });

  test.for([
    ["STORE_ID is needed", { API_URL: both.API_URL }],
    ["API_URL is needed", { API_TOKEN: "secret" }],
    ["API_URL must be", { ...both, API_URL: "fga" }],
    ["API_URL must be", { ...both, API_URL: "https://name:secret@fga.example.com" }],
    ["MODEL_ID must be a ULID", { ...both, MODEL_ID: "1" }],
    ["CLIENT_SECRET is needed", { ...both, API_TOKEN_ISSUER: both.API_URL, CLIENT_ID: "hub" }],
    ["API_TOKEN_ISSUER is needed", { ...both, API_AUDIENCE: "fga" }],
    ["API_URL is needed", client],
    ["API_TOKEN cannot be set", { ...both, ...client, API_TOKEN: "secret" }],
    ["API_URL is needed", { CACHE_SECONDS: "5" }],
    ["CACHE_SECONDS must be", { ...both, CACHE_SECONDS: "-1" }],
    ["API_TOKEN must be", { ...both, API_TOKEN: "a secret" }],
  ])("the start stops with: %s", ([message, env]) => {
    expect(() => read(env)).toThrow(`PRINTER_HUB_OPENFGA_${message}`);
    expect(() => read(env)).not.toThrow("secret");
  });
});
