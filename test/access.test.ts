import { describe, expect, test } from "vitest";
import { OPERATIONS } from "@/server/api/openfga/operations";
import { REST_ROUTES } from "@/server/api/rest/rest";
import { appRouter } from "@/server/api/root";
import { testHub } from "./hub";
import { person } from "./people";
import { attempt, CALLS, ROUTE_TABLE, sampleThings } from "./route-table";
import { ROUTE_FILES } from "./routes";

const METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];
const PROCEDURES = Object.keys(appRouter._def.procedures);
/** These two only pass a request on to a procedure. */
const DISPATCHERS = ["/api/[...path]", "/api/trpc/[trpc]"];

/** All that an anonymous caller may reach, besides preflights. */
const OPEN = [
  "GET /healthz",
  "GET /share/worker.js",
  "POST /share/in",
  "GET /openapi.json",
  "GET /.well-known/jwks.json",
  "POST /api/session",
  "DELETE /api/session",
  "POST /auth/login",
  "GET /api/session/options",
  "POST /api/oidc/start",
  "GET /api/oidc/callback",
  "POST /api/invitations/inspect",
  "POST /api/invitations/accept",
  "GET /asset/{id}",
  "GET /loc/{id}",
  "GET /spool/{id}",
  "GET /product/{id}",
  "account.invitation",
  "account.join",
  "auth.signInOptions",
  "auth.startOidc",
  "auth.publicKeys",
  "auth.logIn",
  "auth.signIn",
  "auth.signOut",
];

async function exportedRoutes() {
  const routes = [];
  for (const { path, load } of ROUTE_FILES) {
    const handlers = await load();
    for (const method of METHODS) if (handlers[method]) routes.push({ method, path });
  }
  return routes;
}

async function restRoutes() {
  const own = (await exportedRoutes()).filter(
    ({ method, path }) => method !== "OPTIONS" && ![...DISPATCHERS, "/api/fga/[...path]"].includes(path),
  );
  const openFga = OPERATIONS.map(({ method, path }) => ({ method, path: `/api/fga${path}` }));
  const names = [...own, ...openFga, ...REST_ROUTES].map(
    ({ method, path }) => `${method} ${path.replace(/\[\.*(\w+)\]/g, "{$1}")}`,
  );
  return [...new Set(names)];
}

describe("closed by default", () => {
  test("only the allow-list answers an anonymous caller", async () => {
    const { anonymous } = await testHub();
    const answering = [];
    for (const route of await restRoutes()) {
      const [method, path] = route.split(" ");
      const { status } = await anonymous.raw(method, path.replace(/\{\w+\}/g, "virtual"));
      if (status !== 401) answering.push(route);
    }
    for (const name of PROCEDURES) {
      const { body } = await anonymous.post(`/api/trpc/${name}`, {});
      if (body.error?.data.error_code !== "missing_credentials") answering.push(name);
    }
    expect(answering.sort()).toEqual([...OPEN].sort());
  });

  test("preflights and unknown paths give nothing away", async () => {
    const { anonymous } = await testHub();
    for (const { method, path } of await exportedRoutes()) {
      if (method !== "OPTIONS" && !DISPATCHERS.includes(path)) continue;
      const { status, headers } = await anonymous
        .with({ origin: "https://elsewhere.example" })
        .call(method, path.replace(/\[[.\w]+\]/g, "unknown"), method === "POST" ? {} : undefined);
      expect(status, `${method} ${path}`).toBe(method === "OPTIONS" ? 204 : 404);
      expect(headers.get("access-control-allow-origin")).toBeNull();
    }
  });
});

test("the route table has every route and every procedure", async () => {
  const column = (name) => ROUTE_TABLE.flatMap((line) => line[name] ?? []).sort();
  expect(column("route")).toEqual((await restRoutes()).sort());
  expect(column("procedure")).toEqual([...PROCEDURES].sort());
});

const SCOPES = ["open", "read", "print", "admin"];
const exchanges = ({ procedure }) => procedure === "auth.exchangeKey";
const upTo = (scope) => (call) =>
  SCOPES.indexOf(call.scope) <= SCOPES.indexOf(scope) && call.only !== "people"
    ? call.status
    : "insufficient_scope";
/** Only a key itself is exchanged for a token. */
const standingInFor = (scope) => (call) => (exchanges(call) ? "invalid_key" : upTo(scope)(call));
const withCookie = (scope) => (call) =>
  call.only === "keys" && upTo(scope)(call) === call.status
    ? "method_not_allowed"
    : standingInFor(scope)(call);
const asPerson = (scope) => (call) => (call.only === "people" ? call.status : withCookie(scope)(call));
const refused = (code) => (call) => (call.scope === "open" ? call.status : code);
const printsOnly = (call) =>
  ["labels:print", "labels:preview"].includes(call.needs.join()) ? call.status : upTo("open")(call);

const changed = (change) => async (hub) => {
  const key = await hub.key("admin");
  await change(hub.admin, `/api/admin/api-keys/${key.id}`);
  return key;
};
const sending = (headers) => (hub) => hub.anonymous.with(headers);

const session = (scope) => async (hub) => {
  const { plaintext } = await hub.key(scope);
  const signIn = async () => {
    const { headers } = await hub.anonymous.post("/api/session", { key: plaintext });
    return hub.anonymous.with({ cookie: headers.get("set-cookie").split(";")[0] });
  };
  const client = await signIn();
  // Signing out is one of the routes.
  const raw = async (method, path, ...rest) =>
    (/session|signOut/.test(path) ? await signIn() : client).raw(method, path, ...rest);
  return { raw };
};
/** Signing out is left to a client without the cookie. */
const signedInAs = (role) => async (hub) => {
  const client = await person(hub, "somebody", { role });
  return {
    raw: (method, path, ...rest) =>
      (/session(\?|$)|signOut/.test(path) ? hub.anonymous : client).raw(method, path, ...rest),
  };
};
const token = (scope) => async (hub) => {
  const { access_token } = await (await hub.key(scope)).ok("POST", "/api/v1/api-keys/validate");
  return hub.anonymous.with({ authorization: `Bearer ${access_token}` });
};

// prettier-ignore
const STRANGERS = [
  ["nobody", (hub) => hub.anonymous, refused("missing_credentials")],
  ["forged proxy headers", sending({ "x-pangolin-user": "admin", "remote-user": "admin", authorization: `Basic ${btoa("claude-automation:any")}` }), refused("missing_credentials")],
  ["a malformed key", (hub) => hub.as("lh_pat_short"), refused("invalid_key_format")],
  ["a made-up token", sending({ authorization: "Bearer a.b.c" }), refused("invalid_token")],
  ["a made-up session", sending({ cookie: "label_hub_session=made-up" }), refused("session_expired")],
  ["a disabled key", changed((admin, path) => admin.ok("PATCH", path, { enabled: false })), refused("key_disabled")],
  ["an expired key", changed((admin, path) => admin.ok("PATCH", path, { expires_at: "2020-01-01T00:00:00Z" })), refused("key_expired")],
  ["a revoked key", changed((admin, path) => admin.ok("DELETE", path)), refused("key_disabled")],
  ["a key from another address", (hub) => hub.key("admin", { allowed_ips: ["192.0.2.0/24"] }), refused("ip_not_allowed")],
];

// prettier-ignore
const CALLERS = [
  ["a read key", (hub) => hub.key("read"), upTo("read")],
  ["a print key", (hub) => hub.key("print"), upTo("print")],
  ["an admin key", (hub) => hub.key("admin"), upTo("admin")],
  ["a test key", (hub) => hub.key("print", { kind: "test" }), upTo("print")],
  ["a publishable key", (hub) => hub.key("print", { kind: "publishable" }), printsOnly],
  ["a read key's session", session("read"), withCookie("read")],
  ["an admin key's session", session("admin"), withCookie("admin")],
  ["a print key's token", token("print"), standingInFor("print")],
  ["a viewer", signedInAs("viewer"), asPerson("read")],
  ["an admin", signedInAs("admin"), asPerson("admin")],
];

async function outcomes(client, calls, things) {
  const found = {};
  for (const call of calls) found[call.name] = await attempt(client, call, things);
  return found;
}
const wanted = (calls, outcome) => Object.fromEntries(calls.map((call) => [call.name, outcome(call)]));

describe("every route, over REST and tRPC", () => {
  test("answers those who are not let in as the table says", async () => {
    const hub = await testHub();
    const things = sampleThings(hub.admin);
    for (const [who, clientFor, outcome] of STRANGERS)
      expect.soft(await outcomes(await clientFor(hub), CALLS, things), who).toEqual(wanted(CALLS, outcome));
  });

  test.for(CALLERS)("answers %s as the table says", async ([, clientFor, outcome]) => {
    const hub = await testHub();
    const found = await outcomes(await clientFor(hub), CALLS, sampleThings(hub.admin));
    expect(found).toEqual(wanted(CALLS, outcome));
  });

  test("refuses a wrong key, and soon throttles it", async () => {
    const { admin, adminKey, as } = await testHub();
    const closed = CALLS.filter(({ scope }) => scope !== "open");
    const found = await outcomes(as(adminKey.slice(0, 16).padEnd(50, "A")), closed, sampleThings(admin));
    expect(new Set(Object.values(found))).toEqual(new Set(["invalid_key", "rate_limit_exceeded"]));
  });

  test("needs exactly the permissions in the table", async () => {
    const { admin, key } = await testHub();
    const all = (await admin.ok("GET", "/api/admin/permissions")).map(({ name }) => name);
    const things = sampleThings(admin);
    const client = await key("read");
    const holding = (scopes) => admin.ok("PATCH", `/api/admin/api-keys/${client.id}`, { scopes });

    for (const needs of new Set(CALLS.map((call) => call.needs.join(" ")).filter(Boolean))) {
      const calls = CALLS.filter((call) => call.needs.join(" ") === needs && !call.only);
      await holding(needs.split(" ").map((need) => need.split("|")[0]));
      expect(await outcomes(client, calls, things)).toEqual(wanted(calls, ({ status }) => status));
      for (const need of needs.split(" ")) {
        await holding(all.filter((name) => !need.split("|").includes(name)));
        expect(await outcomes(client, calls, things)).toEqual(wanted(calls, () => "insufficient_scope"));
      }
    }
  });

  test("keeps a key that is limited to one printer away from the others and their jobs", async () => {
    const { admin, key } = await testHub();
    const limited = await key("admin", { allowed_printer_ids: ["virtual"] });
    const calls = CALLS.filter(({ sample }) => /"\$\w*(printer|job)"/i.test(JSON.stringify(sample ?? {})));
    expect(calls.length).toBeGreaterThan(30);
    expect(await outcomes(limited, calls, sampleThings(admin))).toEqual(
      wanted(calls, () => "printer_not_allowed"),
    );
  });

  test("refuses every write that another site sends with a session", async () => {
    const { admin, adminKey, anonymous } = await testHub();
    const cookie = (await anonymous.post("/api/session", { key: adminKey })).headers.get("set-cookie");
    const riding = anonymous.with({ cookie: cookie.split(";")[0], origin: "https://elsewhere.example" });
    const writes = CALLS.filter(({ route }) => route && !/^GET|\/inspect$|\/share\/in$/.test(route));
    expect(await outcomes(riding, writes, sampleThings(admin))).toEqual(
      wanted(writes, () => "cross_site_request"),
    );
  });
});
