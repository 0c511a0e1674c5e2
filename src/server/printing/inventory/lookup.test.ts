import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { scan } from "#test/bitmaps";
import { testHub } from "#test/hub";
import { INVENTORIES, TOKEN } from "#test/inventories";
import { codeOf, organization } from "#test/people";
import { rig } from "#test/rig";
import { standIn } from "#test/stand-ins";
import { APP } from "./setup";

async function withApp(app, answer = INVENTORIES[app], more = {}) {
  const [t, server] = [await testHub(), await standIn(answer)];
  await t.admin.ok("PUT", `/api/admin/integrations/${app}`, { url: `${server.url}/`, token: TOKEN, ...more });
  const find = async (id) => (await t.admin.get(`/api/lookup/${app}/${encodeURIComponent(id)}`)).body;
  return { ...t, server, find };
}

test("Snipe-IT's entities are decoded once, and its not-found of status 200 is a 404", async () => {
  const { find, server } = await withApp("snipeit");
  for (const id of [
    "LH/42",
    "https://assets.example.com/hardware/7",
    "https://assets.example.com/ht/LH%2F42",
    "https://assets.example.com/ht/LH/42?from=label#details",
    "https://example.com/snipe/hardware/7/edit?next=/hardware/8",
    "/hardware/7#details",
    "/hardware/bytag/LH/42/",
    "/hardware/bytag?assetTag=LH%2F42&topsearch=true",
    "/hardware/byserial/A%3C1",
  ]) {
    expect(await find(id)).toMatchObject({
      app: "snipeit",
      id: "LH/42",
      name: "Drill & bits '18V' &lt;",
      url: `${server.url}/hardware/7`,
      extra: { secondary: ["S/N: A<1"] },
    });
  }
  expect(await find("BARE")).toMatchObject({ name: "BARE", extra: { secondary: [] } });
  for (const id of ["NONE", "https://assets.example.com/hardware/8", "../../users", "a/../../b?x#y"]) {
    expect(await find(id)).toMatchObject({ status: 404, error_code: "item_not_found" });
  }
  expect(await find("TWICE")).toMatchObject({
    status: 502,
    error_message: expect.stringContaining("Several"),
  });
  expect(
    server.requests.filter(({ url }) => !/^\/api\/v1\/hardware\/(by(tag|serial)\/[^?]+|\d+)$/.test(url)),
  ).toEqual([]);
});

test("Grocy finds a product by id, Grocycode or barcode", async () => {
  const { find, server } = await withApp("grocy");
  for (const id of [
    "13",
    "grcy:p:13",
    "grcy:p:13:abc",
    "4006381333931",
    "https://example.com/grocy/product/13?returnto=%2Fproducts#x",
    "/product/13/grocycode",
    "/stockentries?embedded&product=13",
  ]) {
    expect(await find(id)).toMatchObject({ id: "13", name: "Oat milk", url: `${server.url}/product/13` });
  }
  for (const id of ["14", "grcy:b:13", "milk", "013", "13:5", "/productgroup/13"])
    expect((await find(id)).error_code, id).toBe("item_not_found");
  expect((await find("00000013")).name).toBe("Rice");
});

test("Spoolman's omitted fields are no trouble", async () => {
  const { find } = await withApp("spoolman");
  for (const id of [
    "5",
    "#5",
    "WEB+SPOOLMAN:S-5",
    "web+spoolman:s-5",
    "http://spools.example.com/spool/show/5",
    "HTTP://SPOOLS.EXAMPLE.COM/SPOOL/SHOW/5/",
    "http://spools.example.com/spool/edit/5?tab=1#top",
    "/?sel=spool:5",
    "https://example.com/spoolman/?group=vendor&sel=spool%3A5",
  ]) {
    expect((await find(id)).data).toMatchObject({
      title: "Example Galaxy Black",
      primary_id: "#5",
      secondary: "650g remaining",
    });
  }
  expect((await find("6")).data).toMatchObject({ title: "Spool 6", secondary: "" });
  for (const id of ["7", "/?sel=filament:5", "/filament/show/5", "http://["])
    expect((await find(id)).error_code, id).toBe("item_not_found");
});

test.for([
  ["hangs", () => undefined, "did not answer in 0.2 seconds"],
  ["refuses the token", () => [401, { error: TOKEN }], "refuses the hub's token"],
  ["redirects", () => [302, "", { location: "/login" }], "redirects"],
  ["is overloaded", () => [429], "too many requests"],
  ["sends a page", () => [200, `<html>${TOKEN}`], "does not understand"],
  ["sends too much", () => [200, " ".repeat(3_000_000)], "does not understand"],
])("an app that %s is a 502 that says so, and nothing prints", async ([trouble, answer, words]) => {
  const { admin, server, logs } = await withApp("snipeit", answer, {
    timeout_seconds: trouble === "hangs" ? 0.2 : 30,
  });
  const { body } = await admin.post("/api/print", {
    template_id: "qr_two_lines",
    lookup: { app: "snipeit", identifier: "1" },
  });
  expect(body).toMatchObject({
    status: 502,
    error_code: "integration_lookup_failed",
    error_message: expect.stringContaining(words),
  });
  expect(JSON.stringify(body) + logs.join()).not.toContain(TOKEN);
  expect([await admin.ok("GET", "/api/jobs"), server.requests.length <= 1]).toEqual([[], true]);
});

test("a looked-up label's QR code leads to the item, at the address that people use", async () => {
  const t = await withApp("spoolman", undefined, { public_url: "https://spools.example.com" });
  const { connection, pictures } = rig("tcp");
  await t.addPrinter("office", { connection, model: "QL-820NWB", media: "62" });
  const request = {
    printer: "office",
    template_id: "qr_three_lines",
    lookup: { app: "spoolman", identifier: "5" },
    data: { title: "Mine" },
  };
  const { job_id } = await t.admin.ok("POST", "/api/print", request);
  expect((await t.admin.until(job_id, { state: "done" })).title).toContain("#5 · Mine · 650g");
  await expect.poll(() => pictures().length).toBe(1);
  expect(await scan(pictures()[0])).toEqual(["https://spools.example.com/spool/show/5"]);

  const publishable = await t.key("print", { kind: "publishable" });
  expect(await codeOf(publishable.post("/api/render/preview", request))).toBe("insufficient_scope");
  expect(await codeOf((await organization(t, "acme")).get("/api/lookup/spoolman/5"))).toBe(
    "integration_not_set_up",
  );
});

test.for(Object.keys(INVENTORIES))("the test button tries %s without storing anything", async (app) => {
  const [{ admin }, { url }] = [await testHub(), await standIn(INVENTORIES[app])];
  const tried = (more) =>
    codeOf(admin.post(`/api/admin/integrations/${app}/test`, { url, token: TOKEN, ...more }));
  expect([await tried(), await tried({ url: `${url}/api/v1/` })]).toEqual([204, 204]);
  expect(await tried({ url: `${url}/elsewhere` })).toBe("integration_lookup_failed");
  expect(await admin.ok("GET", "/api/lookup")).toEqual([]);
});

test("a token is encrypted at rest, never shown, and never sent to a new address unasked", async () => {
  const { admin, server, find, folder, logs, stop } = await withApp("grocy");
  const save = (url) => codeOf(admin.call("PUT", "/api/admin/integrations/grocy", { url }));
  expect([await save(server.url), await save(`${server.url}/other`)]).toEqual([204, "validation_error"]);
  expect((await find("13")).name).toBe("Oat milk");
  const shown = JSON.stringify([
    await admin.ok("GET", "/api/admin/integrations"),
    await admin.ok("GET", "/api/admin/audit"),
  ]);
  await stop();
  expect(
    shown + logs + readdirSync(folder).map((file) => readFileSync(join(folder, file), "latin1")),
  ).not.toContain(TOKEN);
});

test("Label Printer Hub's variables set an app up too", async () => {
  const { url } = await standIn(INVENTORIES.grocy);
  const { admin } = await testHub({ env: { GROCY_URL: url, GROCY_API_KEY: TOKEN } });
  expect((await admin.ok("GET", "/api/lookup/grocy/13")).name).toBe("Oat milk");
});

test("no identifier leads a look-up out of the app's routes for items", async () => {
  const pieces = [
    "http://a",
    "/",
    "\\",
    "..",
    "%2e",
    "%2F",
    "%",
    "?",
    "#",
    "5",
    "/hardware/",
    "bytag",
    "/ht/",
    "assetTag=",
    "sel=spool:",
    "/product/",
    "product=",
  ];
  const identifier = fc.array(fc.constantFrom(...pieces), { minLength: 1 }).map((parts) => parts.join(""));
  const routes =
    /^\/api\/(v1\/hardware\/(\d+|by(tag|serial)\/.+)|v1\/spool\/\d+|objects\/products\/\d+|stock\/products\/by-barcode\/[^/]+)$/;
  async function get(path) {
    expect(new URL(path, "http://app.test").pathname).toBe(path);
    expect(path).toMatch(routes);
    return null;
  }
  await fc.assert(
    fc.asyncProperty(identifier, async (text) => {
      for (const app of Object.values(APP)) expect(await app.find(get, text)).toBeNull();
    }),
    { seed: 1, numRuns: 1000 },
  );
});
