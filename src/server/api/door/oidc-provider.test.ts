import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { generateKeyPair } from "jose";
import { expect, onTestFinished, test } from "vitest";
import { tempFolder, testHub } from "#test/hub";
import { literalProvider } from "#test/identity-provider";
import { codeOf, cookiesOf, signedIn } from "#test/people";

const REFUSED = "/?sign_in_error=refused";
const landing = async (answer) => (await answer).headers.get("location");

async function setUp({ rules = "[{relation: member}]", issuer = "/o/hub/" } = {}) {
  const { url, state, settings, close } = await literalProvider();
  onTestFinished(close);
  const SSO_MAPPING_FILE = join(tempFolder(), "mapping.yaml");
  writeFileSync(SSO_MAPPING_FILE, `{version: 1, rules: ${rules}}`);
  const t = await testHub({ env: { ...settings, OIDC_ISSUER: url + issuer, SSO_MAPPING_FILE } });
  async function logIn(habits) {
    Object.assign(state, habits);
    const started = await t.anonymous.post("/api/oidc/start", { next: "/jobs" });
    const asked = new URL(started.body.url).searchParams;
    const query = new URLSearchParams({ code: asked.get("nonce"), state: asked.get("state") });
    return t.anonymous.get(`/api/oidc/callback?${query}`, { cookie: cookiesOf(started) });
  }
  return { ...t, url, state, secret: settings.OIDC_CLIENT_SECRET, logIn };
}

test("a provider that does not decode Basic knows the client", async () => {
  expect(await landing((await setUp()).logIn())).toBe("/jobs");
});

test.each(["HS256", "HS512"])("an %s ID token is verified with the client secret", async (alg) => {
  const t = await setUp();
  expect(await landing(t.logIn({ alg, key: Buffer.from(t.secret) }))).toBe("/jobs");
  expect(await landing(t.logIn({ alg, key: Buffer.from("another secret") }))).toBe(REFUSED);
  expect(t.logs.join()).toContain("signature verification failed");
  expect(t.logs.join()).not.toContain(t.secret);
});

test("an ID token with no signature, or a stranger's, lets nobody in", async () => {
  const t = await setUp();
  expect(await landing(t.logIn({ key: (await generateKeyPair("RS256")).privateKey }))).toBe(REFUSED);
  expect(await landing(t.logIn({ alg: "none" }))).toBe(REFUSED);
  expect(await t.hub.db.user.count()).toBe(0);
});

test.each([
  ["/o/hub", "/o/hub/"],
  ["/o/hub/", "/o/hub"],
  ["/o/hub/.well-known/openid-configuration", "/"],
])("the issuer %s finds a provider that calls itself %s", async (issuer, path) => {
  expect(await landing((await setUp({ issuer })).logIn({ path }))).toBe("/jobs");
});

test("any other issuer is refused, and the log gives it", async () => {
  const t = await setUp();
  t.state.path = "/o/other/";
  expect(await codeOf(t.anonymous.post("/api/oidc/start", {}))).toBe("sign_in_unavailable");
  expect(t.logs.join()).toContain(`${t.url}/o/other/`);
});

const OVERAGE = { _claim_names: { groups: "src1" }, _claim_sources: { src1: {} } };

test.each([OVERAGE, { hasgroups: true }])(
  "when the provider leaves the groups out, the person and the log are told: %j",
  async (overage) => {
    const t = await setUp({ rules: "[{group: boss, relation: admin}, {role: staff, relation: viewer}]" });
    expect(await landing(t.logIn({ claims: { ...overage, groups: ["boss"] } }))).toBe("/jobs");
    expect(t.logs.join()).not.toContain("left out");

    const lesser = await t.logIn({ claims: { ...overage, roles: ["staff"] } });
    expect(await landing(lesser)).toBe("/claims-left-out?next=%2Fjobs");
    const me = await signedIn(t, lesser);
    expect((await me.ok("GET", "/api/whoami")).role).toBe("viewer");
    expect(JSON.parse(t.logs.find((line) => line.includes("left out")))).toMatchObject({
      user_id: me.id,
      claims: ["groups"],
    });
    expect(await landing(t.logIn({ claims: overage }))).toBe("/?sign_in_error=claims_left_out");
  },
);

test("only a claim that the mapping reads is missed", async () => {
  const t = await setUp({ rules: "[{relation: viewer}, {claims: {site.town: Bonn}, relation: member}]" });
  expect(await landing(t.logIn({ claims: OVERAGE }))).toBe("/jobs");
  expect(await landing(t.logIn({ claims: { _claim_names: { site: "src1" } } }))).toContain("left-out");
});
