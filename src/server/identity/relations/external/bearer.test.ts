import { inspect } from "node:util";
import { expect, test } from "vitest";
import { skipSeconds } from "#test/clock";
import { externalServer, tuple } from "#test/fga";
import { standIn } from "#test/stand-ins";

const SECRET = "hush&hush=+";
const QUESTION = tuple("user:a viewer printer:p");

async function signingIn(path = "") {
  const { server, start } = await externalServer();
  const state = { answer: () => [200, { access_token: server.adminKey, expires_in: 600 }] };
  const issuer = await standIn((request) => state.answer(request));
  const { hub } = await start({
    OPENFGA_API_TOKEN: "",
    OPENFGA_API_TOKEN_ISSUER: issuer.url + path,
    OPENFGA_CLIENT_ID: "hub",
    OPENFGA_CLIENT_SECRET: SECRET,
    OPENFGA_API_AUDIENCE: "fga",
    OPENFGA_API_SCOPES: "read write",
  });
  return { server, issuer, state, ask: () => hub.relations.check(QUESTION, [QUESTION]) };
}

test("the hub signs in once, and again shortly before its token ends or when the server refuses it", async () => {
  const { server, issuer, ask } = await signingIn();
  expect([await ask(), await ask()]).toEqual([true, true]);
  expect(
    issuer.requests.map(({ url, body }) => [url, Object.fromEntries(new URLSearchParams(body))]),
  ).toEqual([
    [
      "/oauth/token",
      {
        grant_type: "client_credentials",
        client_id: "hub",
        client_secret: SECRET,
        audience: "fga",
        scope: "read write",
      },
    ],
  ]);
  skipSeconds(570);
  expect(await Promise.all([ask(), ask(), ask()])).toEqual([true, true, true]);
  expect(issuer.requests).toHaveLength(2);

  server.trouble.handle = (_, response) => {
    server.trouble.handle = undefined;
    return response.writeHead(401).end();
  };
  expect(await ask()).toBe(true);
  expect(issuer.requests).toHaveLength(3);
});

test("an issuer in trouble means a 503 whose reason holds no secret, and the hub recovers", async () => {
  const { issuer, state, ask } = await signingIn("/realms/shop/token");
  await ask();
  skipSeconds(600);
  const working = state.answer;
  for (const [reason, answer] of [
    ["401, with invalid_client", ({ body }) => [401, { error: "invalid_client", error_description: body }]],
    ["400, with no token", () => [400, { error: SECRET }]],
    ["200, with no token", ({ body }) => [200, body]],
    ["307", () => [307, "", { location: `${issuer.url}/elsewhere` }]],
    ["No answer", () => undefined],
    ["Authentication Error", () => [200, { access_token: "hush-refused" }]],
  ]) {
    state.answer = answer;
    const error = await ask().catch((error) => error);
    expect([error.code, error.cause.message]).toEqual([
      "access_unavailable",
      expect.stringContaining(reason),
    ]);
    expect(inspect(error)).not.toContain("hush");
  }
  state.answer = working;
  expect(await ask()).toBe(true);
  expect(new Set(issuer.requests.map(({ url }) => url))).toEqual(new Set(["/realms/shop/token"]));
});
