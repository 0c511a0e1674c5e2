import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { clientOf, testHub } from "./hub";
import { NGINX, nginx } from "./nginx";
import { codeOf, organization, person } from "./people";
import { listening, standIn } from "./stand-ins";

const [, RECIPE] = /```nginx\n([^]*?)```/.exec(readFileSync("docs/gateways.md", "utf8"));
const FORGED = { "x-key-id": "1", "x-key-user": "root", "x-key-permissions": "*", x_key_user: "root" };

async function setUp() {
  const t = await testHub();
  for (const name of ["orders:read", "orders:refund"])
    await t.admin.ok("POST", "/api/admin/permissions", { name, description: name });
  const own = await t.key("keys:verify", { request_limit: null });
  const link = { send: t.send };
  const hubUrl = await listening({ send: (...request) => link.send(...request) });
  const service = await standIn(() => [200, {}]);
  const { url, log } = await nginx((address) => {
    // Every address in the recipe becomes one of this test's.
    expect(RECIPE.match(/(?<=server |listen )[^\s{;]+/g)).toEqual([
      "127.0.0.1:8090",
      "127.0.0.1:3000",
      "8080",
    ]);
    return RECIPE.replace("listen 8080", `listen ${address}`)
      .replace("127.0.0.1:8090;", `${new URL(hubUrl).host};`)
      .replace("127.0.0.1:3000;", `${new URL(service.url).host};`)
      .replace("location / {", "location /forgotten { proxy_pass http://orders; } $&")
      .replace("GATEWAY_KEY", own.plaintext);
  });
  const gateway = clientOf((path, init) => fetch(url + path, init), FORGED);
  const using = ({ plaintext }) => gateway.with({ "x-api-key": plaintext });
  return { ...t, own, link, log, gateway, using, passed: service.requests };
}

const outcome = async (answer) => `${(await answer).status} ${await codeOf(answer)}`;

describe.skipIf(!NGINX)("the nginx recipe", () => {
  test("a good key passes, and the service gets its identity, not the client's word or the key", async () => {
    const t = await setUp();
    const key = await t.key("orders:read", { name: "Büro $host 100%", allowed_ips: ["127.0.0.1"] });
    await t.using(key).ok("POST", "/orders?page=2", { item: 7 });
    await t.gateway.with({ authorization: `Bearer ${key.plaintext}` }).ok("GET", "/orders");

    expect(t.passed).toMatchObject([{ url: "/orders?page=2", body: '{"item":7}' }, { url: "/orders" }]);
    for (const { headers } of t.passed) {
      expect(Object.fromEntries(Object.entries(headers).filter(([name]) => /key|auth/.test(name)))).toEqual({
        "x-key-id": key.id,
        "x-key-name": "B%C3%BCro%20%24host%20100%25",
        "x-key-kind": "secret",
        "x-key-permissions": "orders:read",
      });
    }
  });

  test("a personal key names its owner", async () => {
    const t = await setUp();
    const ada = await person(t, "ada", { role: "admin" });
    const { api_key } = await ada.ok("POST", "/api/v1/api-keys", { name: "Mine", scopes: ["*"] });
    await t.using({ plaintext: api_key }).ok("GET", "/refunds");
    expect(t.passed[0].headers["x-key-user"]).toBe(ada.id);
  });

  test("missing, wrong, revoked, weak and misplaced keys do not pass, whatever the client adds", async () => {
    const t = await setUp();
    const [reader, revoked] = [await t.key("orders:read"), await t.key("orders:read")];
    await t.using(revoked).ok("GET", "/");
    await t.admin.ok("DELETE", `/api/admin/api-keys/${revoked.id}`);
    const theirs = await organization(t, "acme");
    const refusals = [
      [t.gateway, "401 missing_credentials"],
      [t.using({ plaintext: "nonsense" }), "401 invalid_key_format"],
      [t.using({ plaintext: `lh_pat_${"x".repeat(43)}` }), "401 invalid_key"],
      [
        t.using(await theirs.ok("POST", "/api/admin/api-keys", { name: "a", scopes: ["*"] })),
        "401 invalid_key",
      ],
      [t.using(revoked), "401 key_disabled"],
      [t.using(await t.key("print")), "403 insufficient_scope"],
      [t.using(await t.key("orders:read", { allowed_ips: ["192.0.2.1"] })), "403 ip_not_allowed"],
    ];
    const added = {
      "x-client-key": reader.plaintext,
      "x-forwarded-for": "192.0.2.1",
      "x-key-verdict": "valid",
    };
    for (const [client, expected] of refusals)
      expect(await outcome(client.get("/?ip=192.0.2.1&permissions=", added))).toBe(expected);
    expect(await outcome(t.using(reader).post("/Refunds/7", {}))).toBe("403 insufficient_scope");
    expect(await outcome(t.using(reader).get("/forgotten"))).toBe("503 gateway_unavailable");
    expect((await t.using(reader).get("/_label_hub")).status).toBe(404);
    expect(t.passed).toHaveLength(1);
  });

  test("a key over its limit is told how long to wait", async () => {
    const t = await setUp();
    const client = t.using(await t.key("orders:read", { request_limit: { count: 2, window_seconds: 3600 } }));
    const answers = [await client.get("/"), await client.get("/"), await client.get("/")];
    expect(await Promise.all(answers.map(outcome))).toEqual([
      "200 200",
      "200 200",
      "429 rate_limit_exceeded",
    ]);
    expect(Number(answers[2].headers.get("retry-after"))).toBeGreaterThan(0);
    expect(t.passed).toHaveLength(2);
    expect(t.log()).not.toContain("lh_pat_");
  });

  test("nothing passes when the hub fails or refuses the gateway, and the client is not blamed", async () => {
    const t = await setUp();
    const client = t.using(await t.key("orders:read"));
    await t.admin.ok("DELETE", `/api/admin/api-keys/${t.own.id}`);
    expect(await outcome(client.get("/"))).toBe("503 gateway_unavailable");
    t.link.send = () => new Response(null, { status: 502 });
    expect(await outcome(client.get("/"))).toBe("503 gateway_unavailable");
    expect(t.passed).toEqual([]);
  });
});

test("a gateway has to give the client's address", async () => {
  const t = await testHub();
  const asking = t.admin.with({
    "x-client-key": (await t.key("read", { allowed_ips: ["192.0.2.1"] })).plaintext,
  });
  const ask = (ip) => codeOf(asking.get(`/api/v1/api-keys/authorize?ip=${ip}`));
  expect([await ask("192.0.2.1"), await ask("192.0.2.2"), await ask("")]).toEqual([
    200,
    403,
    "validation_error",
  ]);
});
