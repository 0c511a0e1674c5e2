import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { tempFolder, testHub } from "#test/hub";
import { identityProvider } from "#test/identity-provider";
import { codeOf, cookiesOf, person, share, signedIn } from "#test/people";

const MAPPING = `
version: 1
rules:
  - { role: label-admin, relation: admin }
  - { group: "/teams/{name}", relation: member, object: "group:{name}" }
  - { claims: { department: shipping }, relation: operator, object: "printer:virtual" }
`;

async function setUp() {
  const provider = await identityProvider();
  onTestFinished(provider.close);
  await provider.trust("http://hub.test");
  const SSO_MAPPING_FILE = join(tempFolder(), "mapping.yaml");
  writeFileSync(SSO_MAPPING_FILE, MAPPING);
  const t = await testHub({ env: { ...provider.settings, SSO_MAPPING_FILE } });

  /** Goes to the provider as a browser would, and answers with what it would come back with. */
  async function visit(claims, body = {}) {
    provider.state.claims = claims;
    const started = await t.anonymous.post("/api/oidc/start", body);
    let [url, cookie] = [started.body.url, ""];
    while (url.startsWith(provider.issuer)) {
      const response = await fetch(url, { redirect: "manual", headers: { cookie } });
      cookie = `${cookiesOf(response)}; ${cookie}`;
      url = new URL(response.headers.get("location"), url).href;
    }
    return { url, cookie: cookiesOf(started) };
  }
  const comeBack = ({ url, cookie }) => t.anonymous.get(url, { cookie });
  const logIn = async (claims, body) => comeBack(await visit(claims, body));
  return { ...t, provider, visit, comeBack, logIn };
}

const landing = async (answer) => (await answer).headers.get("location");

test("each sign-in gives what the mapping says, and takes away what no longer applies", async () => {
  const t = await setUp();
  await t.addPrinter("office");
  const groups = async () =>
    (await t.admin.ok("GET", "/api/admin/groups")).flatMap(({ name, member_ids }) =>
      member_ids.length ? name : [],
    );
  const answer = await t.logIn(
    { name: "Packer", roles: ["label-admin"], groups: ["/teams/wood"], department: "shipping" },
    { next: "/jobs" },
  );
  const me = await signedIn(t, answer);
  expect(await landing(answer)).toBe("/jobs");
  expect(await me.ok("GET", "/api/whoami")).toMatchObject({ name: "Packer", role: "admin" });
  expect(await groups()).toEqual(["wood"]);
  await share(t.admin, "printer/office", `user:${me.id}`, "operator");

  const again = await signedIn(t, await t.logIn({ groups: ["/teams/metal"] }));

  expect([again.id, (await me.ok("GET", "/api/whoami")).role, await groups()]).toEqual([
    me.id,
    "viewer",
    ["metal"],
  ]);
  expect(await codeOf(me.print("No", { printer: "virtual" }))).toBe("printer_not_allowed");
  expect(await codeOf(me.print("Yes", { printer: "office" }))).toBe(202);
  expect(t.logs.join()).not.toContain(t.provider.settings.OIDC_CLIENT_SECRET);
});

test("whom no rule names stays out, whatever they call themselves, unless they are invited", async () => {
  const t = await setUp();
  const local = await person(t, "owner", { role: "admin" });
  const claims = { preferred_username: "owner" };
  const refused = await t.logIn(claims);
  expect(await landing(refused)).toBe("/?sign_in_error=not_a_member");
  expect(cookiesOf(refused)).not.toContain("session");

  const { token } = await t.admin.ok("POST", "/api/admin/invitations", {});
  const invited = await signedIn(t, await t.logIn(claims, { invitation: token }));
  expect(invited.id).not.toBe(local.id);
  expect((await (await signedIn(t, await t.logIn(claims))).ok("GET", "/api/whoami")).role).toBe("member");
});

test("the provider's answer counts once, and only in the browser that set out", async () => {
  const t = await setUp();
  const claims = { roles: ["label-admin"] };
  const [mine, theirs] = [await t.visit(claims), await t.visit(claims)];
  const stolenCode = new URL(mine.url);
  stolenCode.searchParams.set("code", new URL(theirs.url).searchParams.get("code"));
  for (const forged of [
    { ...theirs, cookie: "" },
    { ...theirs, cookie: mine.cookie },
    { ...mine, url: stolenCode.href },
  ]) {
    expect(await landing(t.comeBack(forged))).toBe("/?sign_in_error=refused");
  }
  expect([await landing(t.comeBack(mine)), await landing(t.comeBack(mine))]).toEqual([
    "/",
    "/?sign_in_error=refused",
  ]);
});

test("it leads back only to the hub, and says when the provider is down", async () => {
  const t = await setUp();
  for (const next of ["//evil.example", "/\\evil.example", "https://evil.example", "/\t/evil.example"]) {
    expect(await codeOf(t.anonymous.post("/api/oidc/start", { next }))).toBe("validation_error");
  }
  t.provider.close();
  expect(await codeOf(t.anonymous.post("/api/oidc/start", {}))).toBe("sign_in_unavailable");
});
