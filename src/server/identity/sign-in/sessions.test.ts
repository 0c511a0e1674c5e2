import { expect, test } from "vitest";
import { listening, outcome, signedIn, whoami } from "#test/callers";
import { skipDays } from "#test/clock";
import { testHub } from "#test/hub";

test("the cookie is HttpOnly, is not the key, and is not what the database holds", async () => {
  const { anonymous, adminKey, hub } = await testHub();
  const cookieVia = async (headers) =>
    (await anonymous.post("/api/session", { key: adminKey }, headers)).headers.get("set-cookie");
  const cookie = await cookieVia({});
  expect(cookie).toMatch(/HttpOnly; SameSite=Lax/);
  expect(cookie).not.toMatch(/lh_pat_|; Secure/);
  expect(JSON.stringify(await hub.db.session.findMany())).not.toContain(/=([^;]+)/.exec(cookie)[1]);
  expect(await cookieVia({ "x-forwarded-proto": "https" })).toContain("; Secure");
});

test("a session ends with signing out, stream and all, or after 30 days", async () => {
  const { anonymous, adminKey } = await testHub();
  const [leaving, staying] = [await signedIn(anonymous, adminKey), await signedIn(anonymous, adminKey)];
  const stream = await listening(leaving);
  await leaving.ok("DELETE", "/api/session");
  expect([await whoami(leaving), await whoami(staying)]).toEqual(["session_expired", 200]);
  await expect.poll(() => stream.ended).toBe(true);
  skipDays(31);
  expect(await whoami(staying)).toBe("session_expired");
});

test("a stranger who signs out makes no stream check its caller again", async () => {
  const { anonymous, hub } = await testHub();
  const heard = [];
  hub.events.subscribe(({ type }) => heard.push(type));
  await anonymous.with({ cookie: "label_hub_session=made-up" }).ok("DELETE", "/api/session");
  expect(heard).not.toContain("access.changed");
});

test("a session writes from the hub's own pages only, and a key from anywhere", async () => {
  const { admin, anonymous, adminKey } = await testHub();
  const session = await signedIn(anonymous, adminKey);
  const printing = (client, headers) => outcome(client.with(headers).print("Basil"));
  for (const headers of [
    { "sec-fetch-site": "same-origin", origin: "https://labels.example" },
    { origin: "http://hub.test" },
    { origin: "https://labels.example", "x-forwarded-host": "labels.example" },
  ]) {
    expect(await printing(session, headers)).toBe(202);
  }
  for (const headers of [
    { "sec-fetch-site": "cross-site" },
    { "sec-fetch-site": "same-site", origin: "http://hub.test" },
    { origin: "http://hub.test:8080" },
    { origin: "null" },
  ]) {
    expect(await printing(session, headers)).toBe("cross_site_request");
    expect(await printing(admin, headers)).toBe(202);
  }
});

test("a link cannot run a mutation", async () => {
  const { admin, anonymous, adminKey } = await testHub();
  const session = await signedIn(anonymous, adminKey);
  const { status } = await session.get('/api/trpc/printers.pause?input={"id":"virtual"}');
  expect([status, (await admin.ok("GET", "/api/printers/virtual")).paused]).toEqual([405, false]);
});
