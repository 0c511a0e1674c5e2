import { describe, expect, test } from "vitest";
import { KEYS, outcome, whoami } from "#test/callers";
import { testHub } from "#test/hub";
import { rig } from "#test/rig";

describe("a test key", () => {
  test("prints and retries on a virtual printer, and cannot act on a real one", async () => {
    const { admin, key, addPrinter } = await testHub();
    const { connection, pages } = rig("snmp");
    await addPrinter("office", { connection });
    const virtual = await admin.ok("GET", "/api/printers/virtual");
    const tester = await key("print", { kind: "test" });
    const real = (await admin.print("Real", { printer: "office" })).body.job_id;
    await admin.until(real, { state: "done" });

    const { body } = await tester.print("Test", { printer: "office" });
    const again = await tester.ok("POST", `/api/jobs/${real}/retry`);

    for (const id of [body.job_id, again.id])
      await tester.until(id, { state: "done", printer_id: virtual.id });
    expect(pages).toHaveLength(1);
    for (const path of [
      "printers/office/pause",
      "printers/office/queue/clear",
      `jobs/${real}/resume`,
      `jobs/${real}/cancel`,
    ]) {
      expect(await outcome(tester.post(`/api/${path}`))).toBe("printer_not_allowed");
    }
  });

  test("gets a virtual printer where there is none", async () => {
    const { admin, key, addPrinter } = await testHub();
    const { connection, pages } = rig("snmp");
    await addPrinter("office", { connection });
    await admin.ok("DELETE", "/api/printers/virtual");
    const tester = await key("print", { kind: "test", allowed_printer_ids: ["office"] });
    await tester.until((await tester.print("Test")).body.job_id, { state: "done" });
    expect(pages).toEqual([]);
  });
});

test.for(["test", "publishable"])("a %s key never gets an admin's permissions", async (kind) => {
  const { admin, key } = await testHub();
  expect(await outcome(admin.post(KEYS, { name: "Wide", kind, scopes: ["admin"] }))).toBe("validation_error");
  await admin.ok("POST", "/api/admin/roles", { name: "kiosk", permissions: ["labels:print"] });
  const { id } = await key("kiosk", { kind });
  await admin.ok("PATCH", "/api/admin/roles/kiosk", { permissions: ["labels:print", "keys:*"] });
  expect(await admin.ok("GET", `${KEYS}/${id}/permissions`)).not.toContain("keys:write");
});

describe("a publishable key", () => {
  const SHOP = "https://shop.example";
  const LABEL = { template_id: "text", data: { text: "Basil" } };
  const publishable = (key) => key("print", { kind: "publishable", allowed_origins: [`${SHOP}/`] });

  test("is the only kind that works in a URL, and cannot sign in", async () => {
    const { anonymous, key } = await testHub();
    const inUrl = ({ plaintext }) => outcome(anonymous.post(`/api/print?api_key=${plaintext}`, LABEL));
    const open = await publishable(key);
    expect(await inUrl(open)).toBe(202);
    expect(await inUrl(await key("print"))).toBe("invalid_key");
    expect(await inUrl(await key("print", { kind: "test" }))).toBe("invalid_key");
    expect(await outcome(anonymous.post("/api/session", { key: open.plaintext }))).toBe("insufficient_scope");
  });

  test("prints from an <img> only on its own sites, which plain HTTP tells by Referer alone", async () => {
    const { anonymous, key } = await testHub();
    const url = `/api/print/text?text=Basil&api_key=${(await publishable(key)).plaintext}`;
    for (const referer of [
      "http://other.example/",
      `${SHOP}.other.example/`,
      `${SHOP}@other.example/`,
      "no address",
    ])
      expect((await anonymous.get(url, { referer })).status).toBe(403);
    expect((await anonymous.get(url, { referer: `${SHOP}/cart?item=1` })).status).toBeLessThan(300);
    expect((await anonymous.get(url)).status).toBeLessThan(300);
  });

  test("works from its own origins only, whose pages can read refusals too", async () => {
    const { key } = await testHub();
    const open = await publishable(key);
    const from = async (origin, body = LABEL) => {
      const answer = await open.with({ origin }).post("/api/print", body);
      expect(answer.headers.has("access-control-allow-credentials")).toBe(false);
      return [await outcome(answer), answer.headers.get("access-control-allow-origin")];
    };
    expect(await from(SHOP)).toEqual([202, SHOP]);
    expect(await from(SHOP, {})).toEqual(["validation_error", SHOP]);
    for (const origin of ["http://shop.example", `${SHOP}:8443`, `${SHOP}.other.example`, "null"]) {
      expect(await from(origin)).toEqual(["origin_not_allowed", null]);
    }
  });

  test("lets its origins pass a preflight until it is revoked", async () => {
    const { admin, anonymous, key } = await testHub();
    const { id } = await publishable(key);
    const allowed = async (path, origin) =>
      (await anonymous.with({ origin }).call("OPTIONS", path)).headers.get("access-control-allow-origin");
    for (const path of ["print", "print/image", "render/preview", "trpc/labels.print"]) {
      expect(await allowed(`/api/${path}`, SHOP)).toBe(SHOP);
      expect(await allowed(`/api/${path}`, "https://other.example")).toBeNull();
    }
    await admin.delete(`${KEYS}/${id}`);
    expect(await allowed("/api/print", SHOP)).toBeNull();
  });
});

test("a key works in four headers, and a bad one never falls through to a good one", async () => {
  const { anonymous, adminKey } = await testHub();
  for (const headers of [
    { "X-Label-Hub-Key": adminKey },
    { "X-API-Key": adminKey },
    { Authorization: `Bearer ${adminKey}` },
    { Authorization: `ApiKey ${adminKey}` },
  ]) {
    expect(await whoami(anonymous.with(headers))).toBe(200);
  }
  const both = anonymous.with({ "x-label-hub-key": "wrong", authorization: `Bearer ${adminKey}` });
  expect(await whoami(both)).toBe("invalid_key_format");
});
