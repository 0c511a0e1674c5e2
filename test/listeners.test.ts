import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:https";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test, vi } from "vitest";
import { fromFiles } from "@/server/core/certificate";
import { readSettings } from "@/server/core/settings/settings";
import { clientOf, tempFolder } from "./hub";
import { freePort } from "./ipp";
import { hasNamespaces, HUB_ADDRESS, NEIGHBOUR_ADDRESS, networkNamespace } from "./namespace";
import { serveHub, startCommand } from "./process";

async function served(settings, options = {}) {
  const folder = tempFolder();
  const hub = await serveHub({ DATA_DIR: folder, ...settings }, options);
  onTestFinished(() => hub.stop());
  return { ...hub, folder };
}

const adminAt = (url, { key }) => clientOf((path, init) => fetch(url + path, init), { "x-api-key": key });

async function securely(url, ca, { body = undefined, ...options } = {}) {
  const [response] = await once(request(url, { ca, ...options }).end(body), "response");
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

const PARTS = [
  "src/server/api/ipp/",
  "src/server/api/raw/",
  "src/server/core/certificate",
  "src/label/raster/",
  "selfsigned",
  "@homebridge/ciao",
  "bonjour-service",
];

/** Has the next process note each module that it imports. Answers a way to ask which of `PARTS` are among them. */
function watchingImports() {
  const file = join(tempFolder(), "imports");
  const asUrl = (code) => `data:text/javascript,${encodeURIComponent(code)}`;
  const hook = `import fs from "node:fs"; export const load = (url, context, next) => (fs.appendFileSync(${JSON.stringify(file)}, url + "\\n"), next(url, context));`;
  // Next's routes use `require`, which that hook does not see.
  const start = `import fs from "node:fs"; import Module from "node:module"; Module.register(${JSON.stringify(asUrl(hook))});
    const { load } = Module.prototype;
    Module.prototype.load = function (path) { fs.appendFileSync(${JSON.stringify(file)}, "file://" + path + "\\n"); load.call(this, path); };`;
  vi.stubEnv("NODE_OPTIONS", `--import=${asUrl(start)}`);
  return () => {
    const urls = readFileSync(file, "utf8").split("\n");
    // The bundle names each source file in a comment.
    const own = urls.filter((url) => url.includes("/dist/") && !url.includes("node_modules"));
    const sources = own.flatMap((url) => readFileSync(new URL(url), "utf8").match(/^\/\/ src\/.*/gm) ?? []);
    return PARTS.filter((part) => [...urls, ...sources].some((name) => name.includes(part)));
  };
}

test("a hub loads none of its other doors until one is asked for", async () => {
  const loaded = watchingImports();
  const hub = await served({});
  const call = adminAt(hub.url, hub).ok;
  expect(await call("GET", "/api/network-printers")).toEqual({ looked: false, printers: [] });
  expect(await call("GET", "/api/printers/virtual/doors")).toMatchObject({ ipp: null, bindings: [] });
  expect(loaded()).toEqual([]);
  const [{ id }] = await call("GET", "/api/admin/api-keys");
  await call("PUT", "/api/printers/virtual/doors/raw", {
    api_key_id: id,
    addresses: ["127.0.0.1"],
    port: await freePort(),
  });
  expect(loaded()).toEqual(["src/server/api/raw/", "src/label/raster/"]);
});

test("with a self-signed certificate the hub answers in HTTPS, and takes no key in the clear", async () => {
  const hub = await served({ TLS: "self-signed" });
  const ca = readFileSync(join(hub.folder, "certificate.pem"));
  const headers = { origin: hub.url, "content-type": "application/json" };
  const signIn = await securely(`${hub.url}/api/session`, ca, {
    method: "POST",
    headers,
    body: JSON.stringify({ key: hub.key }),
  });
  expect([signIn.status, signIn.headers["set-cookie"][0]]).toEqual([204, expect.stringContaining("Secure")]);
  expect((await securely(`${hub.url}/printers`, ca)).body).toContain("<html");

  const plain = (path, headers) =>
    fetch(hub.url.replace("https:", "http:") + path, { headers, redirect: "manual" });
  expect(await (await plain("/api/whoami", { "x-api-key": hub.key })).json()).toMatchObject({
    error_code: "https_required",
  });
  expect((await plain("/jobs?a=1", { accept: "text/html" })).headers.get("location")).toBe(
    `${hub.url}/jobs?a=1`,
  );
  expect((await plain("/healthz")).status).toBe(200);
  for (const command of [
    ["printers"],
    ["preview", "Basil", "-o", join(hub.folder, "label.png")],
    ["doctor"],
  ]) {
    const { stdout, stderr } = await startCommand(command, {
      URL: hub.url,
      KEY: hub.key,
      DATA_DIR: hub.folder,
    }).ended;
    expect(stdout + stderr).toContain("NODE_EXTRA_CA_CERTS");
  }
  expect((await hub.stop()).code).toBe(0);
});

test.skipIf(spawnSync("openssl", ["version"]).status !== 0)(
  "a certificate from files is served, and read again once renewed",
  async () => {
    const folder = tempFolder();
    const [TLS_CERT, TLS_KEY] = [join(folder, "cert.pem"), join(folder, "key.pem")];
    const make =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=hub -addext subjectAltName=IP:127.0.0.1";
    execFileSync("openssl", [...make.split(" "), "-out", TLS_CERT, "-keyout", TLS_KEY], { stdio: "ignore" });
    const hub = await served({ TLS_CERT, TLS_KEY });
    expect(
      (await securely(`${hub.url}/api/whoami`, readFileSync(TLS_CERT), { headers: { "x-api-key": hub.key } }))
        .status,
    ).toBe(200);

    const current = fromFiles(TLS_CERT, TLS_KEY);
    const first = current();
    expect(current()).toBe(first);
    vi.spyOn(Date, "now").mockReturnValue(Date.now() + 61_000);
    expect(current()).not.toBe(first);
    expect(() => fromFiles(TLS_KEY, TLS_CERT)).toThrow(
      "PRINTER_HUB_TLS_CERT and PRINTER_HUB_TLS_KEY must name",
    );
    expect(() => readSettings({ PRINTER_HUB_TLS_CERT: TLS_CERT })).toThrow("PRINTER_HUB_TLS_KEY must be set");
  },
);

test.skipIf(!hasNamespaces)(
  "printers are announced as they are, unless the hub is on loopback or told not to, and others' are found",
  async () => {
    const network = await networkNamespace(onTestFinished);
    for (const settings of [{ HOST: "127.0.0.1" }, { HOST: "0.0.0.0", MDNS: false }]) {
      const loaded = watchingImports();
      const quiet = await served({ IPP_PORT: 8631, ...settings }, network);
      expect(loaded()).toEqual(PARTS.filter((part) => !/raw|ciao|bonjour/.test(part)));
      await quiet.stop();
    }

    // It listens before the hub starts, so it hears what is sent unasked.
    const heardFirst = network.browse([{ type: "ipp" }, { type: "ipps" }], { ms: 90_000 });
    const loaded = watchingImports();
    const hub = await served({ IPP_PORT: 8631, HOST: "0.0.0.0" }, network);
    vi.unstubAllEnvs();
    const { call } = adminAt(await network.reach(hub.url), hub);
    const shelf = { slug: "shelf", name: "Shelf No. 2", media: "62red", connection: { type: "virtual" } };
    const { id } = (await call("POST", "/api/printers", shelf)).body;
    const [key] = (await call("GET", "/api/admin/api-keys")).body;
    await call("PUT", "/api/printers/shelf/doors/ipp", { api_key_id: key.id, addresses: ["192.0.2.0/24"] });

    const kinds = ["ipp", "ipps"].flatMap((type) => [
      { type },
      { type, name: "_print._sub" },
      { type, name: "_universal._sub" },
    ]);
    // The binding comes while the printer's first announcement is under way, and has to replace it.
    const areOpen = async () =>
      (await network.browse([{ type: "ipp" }, { type: "ipps" }], { count: 2 })).map((found) =>
        found.some(({ txt }) => txt.air === "none"),
      );
    await expect.poll(areOpen, { timeout: 60_000 }).toEqual([true, true]);
    for (const [first] of await heardFirst) expect(first.addresses).toEqual([HUB_ADDRESS]);
    for (const found of await network.browse(kinds, { count: 2 })) {
      expect(found.sort((a, b) => a.txt.rp.localeCompare(b.txt.rp))).toMatchObject([
        {
          ...{ name: "Shelf No 2", port: 8631, addresses: [HUB_ADDRESS] },
          txt: { rp: "ipp/print/shelf", UUID: id, air: "none", Color: "T", URF: "V1.5,W8,SRGB24,PQ4,RS300" },
        },
        {
          txt: {
            rp: "ipp/print/virtual",
            air: "username,password",
            pdl: expect.stringContaining("image/urf"),
          },
        },
      ]);
    }

    await network.announce([
      { name: "Brother QL-820NWB", port: 9100, txt: { usb_MFG: "Brother", usb_MDL: "QL-820NWB" } },
      { name: "DYMO Label Writer 5XL on DYMOLW5XL30AB1CE", port: 9101 },
      { name: "Dock", port: 9102, txt: { ty: "ZTC ZD621-300dpi ZPL" } },
      { name: "Laser", port: 9103, txt: { usb_MFG: "Brother", usb_MDL: "HL-L2350DW" } },
    ]);
    expect(loaded()).not.toContain("bonjour-service");
    const offered = async () => (await call("GET", "/api/network-printers")).body.printers;
    expect(await offered()).toMatchObject([
      { name: "Brother QL-820NWB", model: "QL-820NWB", host: NEIGHBOUR_ADDRESS, port: 9100 },
      { name: "Dock", make: "Zebra", model: "ZPL-300", port: 9102 },
      { make: "DYMO", model: "LW-5XL", port: 9101 },
    ]);
    expect(loaded()).toContain("bonjour-service");
    const connection = { type: "tcp", host: NEIGHBOUR_ADDRESS };
    const added = (await call("POST", "/api/printers", { slug: "found", name: "Found", connection })).body;
    expect((await offered()).map(({ port }) => port)).toEqual([9102, 9101]);

    await call("DELETE", `/api/printers/${added.id}`);
    await call("DELETE", "/api/printers/shelf");
    const [left] = await network.browse([{ type: "ipp" }], { count: 2, ms: 2500 });
    expect(left.map(({ txt }) => txt.rp)).toEqual(["ipp/print/virtual"]);
    expect((await hub.stop()).code).toBe(0);
  },
);
