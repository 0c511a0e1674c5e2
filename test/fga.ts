import { once } from "node:events";
import { createServer } from "node:http";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { OpenFgaClient } from "@openfga/sdk";
import { transformer } from "@openfga/syntax-transformer";
import { onTestFinished } from "vitest";
import { worldOf } from "@/fga/world";
import { Model } from "@/fga/model";
import { validateModel } from "@/fga/validate-model";
import { kindOf, typeOf } from "@/fga/tuple";
import { tempFolder, testHub } from "./hub";

/** From "user relation object", which a condition's name and its context in JSON may follow. */
export function tuple(text) {
  const [user, relation, object, name, ...json] = text.split(" ");
  return {
    user,
    relation,
    object,
    ...(name && { condition: { name, context: JSON.parse(json.join(" ") || "{}") } }),
  };
}

/** A model's source, from the relations of each type but `user`. The entry `conditions` lists those. */
export function source({ conditions = [], ...types }) {
  const lines = Object.entries(types).map(
    ([type, relations]) =>
      `type ${type}\n  relations\n${relations.map((one) => `    define ${one}\n`).join("")}`,
  );
  return `model\n  schema 1.1\ntype user\n${lines.join("")}${conditions.map((one) => `condition ${one}\n`).join("")}`;
}

export const modelJson = (types) => transformer.transformDSLToJSONObject(source(types));

/** Tuples in memory. `reads` holds how many each read answered with. */
export function memoryReader(tuples) {
  const reads = [];
  function matching(lists, enough) {
    const sets = Object.entries(lists).map(([field, values]) => [field, values && new Set(values)]);
    const found = tuples
      .filter((one) => {
        const fields = { ...one, kind: kindOf(one.user), type: typeOf(one.object) };
        return sets.every(([field, set]) => !set || set.has(fields[field]));
      })
      .slice(0, enough);
    reads.push(found.length);
    return found;
  }
  return {
    reads,
    onObjects: async ({ objects, relations, users, kinds, enough }) =>
      matching({ object: objects, relation: relations, user: users, kind: kinds }, enough),
    ofUsers: async ({ users, relations, type }) =>
      matching({ user: users, relation: relations, type: [type] }),
  };
}

export async function testWorld(types, tuples = [], contextual = [], context = {}) {
  const model = new Model(await validateModel(modelJson(types)));
  return worldOf(model, memoryReader(tuples.map(tuple)), contextual.map(tuple), context);
}

/** A test hub behind a loopback port. While `trouble.handle` is set, that answers in the hub's place. */
export async function fgaHub(options) {
  const test = await testHub(options);
  const trouble = { handle: undefined };
  const server = createServer(async (request, response) => {
    if (trouble.handle?.(request, response)) return;
    const { method, headers, url } = request;
    const body = await buffer(request);
    const answer = await test.send(url, { method, headers, body: body.length > 0 ? body : undefined });
    response.writeHead(answer.status, Object.fromEntries(answer.headers));
    Readable.from(answer.body ?? []).pipe(response);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const apiUrl = `http://127.0.0.1:${server.address().port}/api/fga`;

  const sdk = (more) =>
    new OpenFgaClient({
      apiUrl,
      credentials: { method: "api_token", config: { token: test.adminKey } },
      retryParams: { maxRetry: 0 },
      baseOptions: { proxy: false },
      ...more,
    });

  /** The SDK on a new store, with this model and these tuples. */
  async function newStore(types, tuples = []) {
    const client = sdk({ storeId: (await sdk().createStore({ name: "trial" })).id });
    if (types) await client.writeAuthorizationModel(modelJson(types));
    for (let start = 0; start < tuples.length; start += 100) {
      await client.writeTuples(tuples.slice(start, start + 100).map(tuple));
    }
    return client;
  }
  return { ...test, apiUrl, trouble, sdk, newStore };
}

/** A second hub stands in for the OpenFGA server. `start` starts the first on one and the same folder. */
export async function externalServer() {
  const server = await fgaHub();
  const remote = await server.newStore();
  const folder = tempFolder();
  const env = {
    OPENFGA_API_URL: server.apiUrl,
    OPENFGA_STORE_ID: remote.storeId,
    OPENFGA_API_TOKEN: server.adminKey,
  };
  return { server, remote, folder, start: (more) => testHub({ folder, env: { ...env, ...more } }) };
}
