import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { SignJWT } from "jose";
import { expect, test } from "vitest";
import { PROXIES } from "@/server/core/settings/proxy-headers";
import { tempFolder, testHub } from "#test/hub";
import { codeOf, person, share } from "#test/people";

const SSO_TRUST_TOKEN = "only the proxy knows";
const trusted = { "x-pangolin-token": SSO_TRUST_TOKEN };
const basic = (name) => ({ authorization: `Basic ${btoa(`${name}:anything`)}` });

test("identity headers and the bypass user count only beside the trust token", async () => {
  const [set, unset] = [await testHub({ env: { SSO_TRUST_TOKEN } }), await testHub()];
  const attempts = [
    [set, { "remote-user": "guest" }],
    [set, { "remote-user": "guest", "x-pangolin-token": "wrong" }],
    [set, basic("claude-automation")],
    [set, trusted],
    [set, { ...trusted, ...basic("claude-automation-2") }],
    [set, { ...trusted, "x-pangolin-user": "guest", "x-forwarded-user": "guest" }],
    [unset, { "remote-user": "guest", "x-pangolin-token": "" }],
  ];
  for (const [{ anonymous }, headers] of attempts) {
    expect(await codeOf(anonymous.get("/api/printers", headers))).toBe("missing_credentials");
  }
  expect(await set.hub.db.user.count()).toBe(0);
});

test("a person from the proxy reads, until more is granted", async () => {
  const t = await testHub({ env: { SSO_TRUST_TOKEN } });
  const local = await person(t, "guest", { role: "admin" });
  const name = Buffer.from("Gäst").toString("latin1");
  const guest = t.anonymous.with({ ...trusted, "remote-user": "guest", "remote-name": name });
  const [me] = await Promise.all([1, 2, 3].map(() => guest.ok("GET", "/api/whoami")));
  expect(me).toMatchObject({ name: "Gäst", scopes: ["read"], role: "viewer" });
  expect(me.user_id).not.toBe(local.id);
  expect(await guest.ok("GET", "/api/printers")).toHaveLength(1);
  expect(await codeOf(guest.with(basic("claude-automation")).print("No"))).toBe("insufficient_scope");

  await share(t.admin, "printer/virtual", `user:${me.user_id}`, "operator");

  expect(await guest.job((await guest.print("Yes")).body.job_id)).toMatchObject({ user_id: me.user_id });
  expect(await codeOf(guest.with({ "sec-fetch-site": "cross-site" }).print("No"))).toBe("cross_site_request");
});

test("a bad key never falls through to the proxy's word or to a session", async () => {
  const t = await testHub({ env: { SSO_TRUST_TOKEN } });
  const others = [
    await person(t, "owner"),
    t.anonymous.with({ ...trusted, "remote-user": "guest" }),
    t.anonymous.with({ ...trusted, ...basic("claude-automation") }),
  ];
  for (const other of others) {
    expect((await other.get("/api/whoami")).status).toBe(200);
    for (const key of ["", "nonsense", `lh_pat_${"x".repeat(43)}`]) {
      expect((await other.get("/api/whoami", { "x-label-hub-key": key })).status).toBe(401);
    }
  }
});

test("a provider's token is passed over beside the trust token, and one of the hub's own never is", async () => {
  const t = await testHub({ env: { SSO_TRUST_TOKEN } });
  const guest = t.anonymous.with({ ...trusted, "remote-user": "guest" });
  const bearer = (token) => ({ authorization: `Bearer ${token}` });
  const signed = (claims) => new SignJWT(claims).setProtectedHeader({ alg: "HS256" }).sign(Buffer.alloc(32));
  const foreign = bearer(await signed({ iss: "https://id.example.com", sub: "guest" }));
  expect((await guest.get("/api/whoami", foreign)).body).toMatchObject({ name: "guest", role: "viewer" });
  const untrusted = (await person(t, "owner")).with({ "remote-user": "guest", "x-pangolin-token": "wrong" });
  expect(await codeOf(untrusted.get("/api/whoami", foreign))).toBe("invalid_token");
  expect(await codeOf(guest.get("/api/whoami", { ...foreign, "x-api-key": "no" }))).toBe(
    "invalid_key_format",
  );

  const key = await t.key("print", { name: "Till" });
  const { access_token: own } = await key.ok("POST", "/api/v1/api-keys/validate");
  expect((await guest.get("/api/whoami", bearer(own))).body.name).toBe("Till");
  await t.admin.ok("DELETE", `/api/admin/api-keys/${key.id}`);
  const [head, , signature] = own.split(".");
  const bad = [
    own,
    own.slice(0, -9),
    `${head}.cut.${signature}`,
    await signed({}),
    key.plaintext,
    "nonsense",
  ];
  for (const token of bad) expect((await guest.get("/api/whoami", bearer(token))).status, token).toBe(401);
});

test.each([
  ["oauth2-proxy", "x-forwarded"],
  ["oauth2-proxy-auth-request", "x-auth-request"],
])("%s's people go by their preferred username, and are known by their sub", async (SSO_PROXY, prefix) => {
  const SSO_MAPPING_FILE = mappingFile("- {claims: {preferred_username: sub-1}, relation: admin}");
  const t = await testHub({
    env: { SSO_TRUST_TOKEN, SSO_PROXY, SSO_MAPPING_FILE, SSO_NAME_HEADER: "X-Name" },
  });
  async function comes(sub, username) {
    const headers = { ...trusted, [`${prefix}-user`]: sub, [`${prefix}-preferred-username`]: username };
    const { user_id } = await t.anonymous.with(headers).ok("GET", "/api/whoami");
    return (await t.admin.ok("GET", "/api/admin/members")).find(({ id }) => id === user_id);
  }
  const before = await comes("sub-1", "");
  expect(before).toMatchObject({ username: "sub-1", role: "admin" });
  expect(await comes("sub-1", "ada")).toMatchObject({ id: before.id, username: "ada", role: "admin" });
  for (const taken of ["ada", "sub-1"]) expect((await comes("sub-2", taken)).role).toBe("viewer");
});

test("the bypass user prints and is no admin, and only reads once it is downgraded", async () => {
  const usual = (await testHub({ env: { SSO_TRUST_TOKEN } })).anonymous.with({
    ...trusted,
    ...basic("claude-automation"),
  });
  expect(await usual.job((await usual.print("Yes")).body.job_id)).toMatchObject({
    sent_by: "claude-automation",
  });
  expect(await codeOf(usual.get("/api/admin/api-keys"))).toBe("insufficient_scope");
  expect(await codeOf(usual.with({ origin: "https://evil.example" }).print("No"))).toBe("cross_site_request");

  const env = { SSO_TRUST_TOKEN, PANGOLIN_BYPASS_USER: "robot", PANGOLIN_BYPASS_SCOPE_DOWNGRADE: true };
  const robot = (await testHub({ env })).anonymous.with({ ...trusted, ...basic("robot") });
  expect([await codeOf(robot.get("/api/jobs")), await codeOf(robot.print("No"))]).toEqual([
    200,
    "bypass_scope_downgraded",
  ]);
});

test.each(PROXIES.filter((proxy) => proxy !== "pangolin"))(
  "there is no bypass user behind %s, which does not check its password",
  async (SSO_PROXY) => {
    const { anonymous } = await testHub({ env: { SSO_TRUST_TOKEN, SSO_PROXY } });
    const stranger = anonymous.with({ ...trusted, ...basic("claude-automation") });
    expect(await codeOf(stranger.print("No"))).toBe("missing_credentials");
  },
);

function mappingFile(rules) {
  const path = join(tempFolder(), "mapping.yaml");
  writeFileSync(path, `version: 1\nrules:\n${rules}`);
  return path;
}

test.each([
  ["pangolin", { "remote-user": "u", "remote-role": "boss" }],
  ["authelia", { "remote-user": "u", "remote-groups": "other, boss" }],
  ["authentik", { "x-authentik-username": "u", "x-authentik-groups": "other|boss" }],
  ["oauth2-proxy", { "x-forwarded-user": "u", "x-forwarded-groups": "other,boss" }],
  ["oauth2-proxy-auth-request", { "x-auth-request-user": "u", "x-auth-request-groups": "boss" }],
])("%s's groups go through the mapping", async (SSO_PROXY, headers) => {
  const SSO_MAPPING_FILE = mappingFile("- {group: boss, relation: admin}");
  const t = await testHub({
    env: { SSO_TRUST_TOKEN, SSO_PROXY, SSO_MAPPING_FILE, SSO_TRUST_HEADER: "X-Trust" },
  });
  expect((await t.anonymous.get("/api/whoami", { ...headers, "x-trust": SSO_TRUST_TOKEN })).body.role).toBe(
    "admin",
  );
});

test("somebody who is mapped to another organization is not in the default one", async () => {
  const SSO_MAPPING_FILE = mappingFile("- {group: acme, organization: acme, relation: member}");
  const t = await testHub({ env: { SSO_TRUST_TOKEN, SSO_MAPPING_FILE } });
  await t.admin.ok("POST", "/api/admin/organizations", { id: "acme", name: "Acme" });
  const { body } = await t.anonymous.get("/api/account", {
    ...trusted,
    "remote-user": "u",
    "remote-role": "acme",
  });
  expect(body.organizations).toEqual([{ id: "acme", name: "Acme" }]);
});

test("the mapping takes away what it gave, and leaves what an admin gave", async () => {
  const SSO_MAPPING_FILE = mappingFile(
    ["a", "b", "c", "gone"]
      .map((slug) => `- {group: makers, relation: operator, object: "printer:${slug}"}`)
      .join("\n"),
  );
  const t = await testHub({ env: { SSO_TRUST_TOKEN, SSO_MAPPING_FILE } });
  for (const slug of ["a", "b", "c"]) await t.addPrinter(slug);
  const as = (group) => t.anonymous.with({ ...trusted, "remote-user": "maker", "remote-role": group });
  const usable = async (group) =>
    (await as(group).ok("GET", "/api/printers"))
      .flatMap(({ slug, relation }) => (relation === "operator" ? slug : []))
      .sort();
  const subject = `user:${(await as("").ok("GET", "/api/whoami")).user_id}`;

  await share(t.admin, "printer/a", subject, "operator");
  expect(await usable("makers")).toEqual(["a", "b", "c"]);
  expect(await t.admin.ok("GET", "/api/access/printer/c/grants")).toContainEqual(
    expect.objectContaining({ subject, mapped: true }),
  );
  await share(t.admin, "printer/b", subject, "operator");
  expect(await usable("")).toEqual(["a", "b"]);

  writeFileSync(SSO_MAPPING_FILE, "rules: [");
  expect(await codeOf(as("makers").get("/api/whoami"))).toBe("sign_in_unavailable");
  await expect(testHub({ env: { SSO_MAPPING_FILE } })).rejects.toThrow("PRINTER_HUB_SSO_MAPPING_FILE");
});
