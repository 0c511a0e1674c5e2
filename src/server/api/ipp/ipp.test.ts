import { once } from "node:events";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { connect as connectSecurely } from "node:tls";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import sharp from "sharp";
import { expect, onTestFinished, test } from "vitest";
import { blankBitmap, paste } from "@/bitmap/bitmap";
import { sameBitmap, scan } from "#test/bitmaps";
import { tempFolder, testHub } from "#test/hub";
import { hubWithDoors, ippRequest, patterned, pwgOf } from "#test/ipp";
import { pdfOf, shippingLabel, TRACKING } from "#test/pdfs";
import { organization } from "#test/people";
import { MAX_CONNECTIONS } from "../sockets/listen";
import { openIpp } from "./server";
import { Status } from "./status";
import * as v from "./values";

const LABEL = patterned(696, 271);
const PWG = pwgOf(LABEL);
const pause = (t) => t.admin.ok("POST", "/api/printers/virtual/pause");

test("each format prints as one job of its key, plain, packed and over TLS", async () => {
  const t = await hubWithDoors();
  const key = await t.key("print");
  const ipp = t.ipp(key.plaintext, "virtual", { secure: true });
  const attributes = { compression: v.keyword("gzip"), "job-name": v.name("Basil") };
  const { got } = await ipp.print(gzipSync(pwgOf([LABEL, LABEL])), {
    attributes,
    job: { copies: v.integer(2) },
  });
  expect(got["job-uri"]).toBe(`ipps://127.0.0.1:${t.port}/ipp/print/virtual/jobs/${got["job-id"]}`);
  expect((await t.output(9)).map(({ bitmap }) => sameBitmap(bitmap, LABEL))).toEqual([
    true,
    true,
    true,
    true,
  ]);
  expect(await t.jobs()).toMatchObject([{ api_key_id: key.id, title: "Basil", source_ip: "127.0.0.1" }]);
  expect((await ipp.about("getJobAttributes", got["job-id"])).got).toMatchObject({
    "job-state": 9,
    "job-impressions-completed": 4,
  });

  const pdf = await pdfOf([() => undefined, shippingLabel]);
  await t.ipp(key.plaintext).print(pdf, { job: { "page-ranges": v.range(2, 2 ** 31 - 1) } });
  expect(await scan((await t.output())[0].bitmap)).toEqual([TRACKING]);
  const jpeg = await sharp({ create: { width: 300, height: 100, channels: 3, background: "black" } })
    .jpeg()
    .toBuffer();
  expect((await ipp.print(jpeg)).status).toBe(Status.ok);
  expect((await t.output())[0].bitmap).toMatchObject({ width: 696, height: 232 });

  // The same parcel label again, as an A4 raster.
  const { bitmap } = (await t.output(2))[0];
  const page = blankBitmap(2480, 3508);
  paste(page, bitmap, 200, 300);
  await ipp.print(pwgOf(page));
  const [fitted] = await t.output();
  expect(await scan(fitted.bitmap)).toEqual([TRACKING]);
  expect(fitted.bitmap.height).toBeLessThan(1500);
});

test("the printer describes its roll and its faults to anybody, and no job or person", async () => {
  const t = await hubWithDoors();
  const described = (...asked) =>
    t.ipp().call("getPrinterAttributes", { attributes: { "requested-attributes": v.keyword(...asked) } });
  const { got } = await described("all");
  expect(got).toMatchObject({
    "printer-state": 3,
    "printer-state-reasons": "none",
    "uri-authentication-supported": ["basic", "basic"],
  });
  expect(got["media-col-ready"][0]).toMatchObject({
    "media-size": { "x-dimension": 6200 },
    "media-left-margin": 154,
    "media-top-margin": 296,
  });
  expect(got).not.toHaveProperty("media-col-database");

  const handle = (what) => t.admin.ok("PATCH", "/api/printers/virtual/virtual", what);
  await handle({ media: null });
  expect((await described("all")).got["printer-state-reasons"]).toBe("media-empty");
  await handle({ media: "29x90" });
  expect((await described("all")).got).toMatchObject({
    "media-ready": "om_label_29x90mm",
    "printer-state": 3,
  });
  // With its cover open a printer names no roll, and a dialog must not fall back on another.
  await handle({ cover_open: true });
  await t.ipp(t.adminKey).print(PWG, { attributes: { "job-name": v.name("Salary") } });
  const after = await described("all", "media-col-database");
  expect(after.got).toMatchObject({
    "media-default": "om_label_29x90mm",
    "printer-state": 5,
    "printer-state-reasons": "cover-open",
    "queued-job-count": 0,
    "printer-state-message": "The cover is open. Close it.",
  });
  expect(after.bytes.toString()).not.toMatch(/Salary|bootstrap/);
  await pause(t);
  expect((await described("all")).got["printer-state-reasons"]).toBe("paused");
});

test("all else takes a key that may print there", async () => {
  const t = await hubWithDoors();
  const other = await t.addPrinter("other");
  const revoked = await t.key("print");
  await t.admin.ok("DELETE", `/api/admin/api-keys/${revoked.id}`);
  for (const key of [undefined, "wrong", `lh_pat_${"A".repeat(43)}`, revoked.plaintext])
    for (const operation of [
      "printJob",
      "validateJob",
      "createJob",
      "getJobs",
      "cancelMyJobs",
      "identifyPrinter",
    ])
      expect(await t.ipp(key).call(operation, { document: PWG })).toMatchObject({
        http: 401,
        headers: { "www-authenticate": 'Basic realm="Label Hub"' },
      });

  const annex = await organization(t, "annex");
  const theirs = await annex.ok("POST", "/api/admin/api-keys", { name: "theirs", scopes: ["print"] });
  const unfit = [
    await t.key("read"),
    await t.key("print", { allowed_printer_ids: [other.id] }),
    await t.key("print", { allowed_ips: ["192.0.2.1"] }),
  ];
  for (const { plaintext } of [...unfit, theirs])
    for (const operation of ["printJob", "validateJob", "createJob"])
      expect((await t.ipp(plaintext).call(operation, { document: PWG })).status).toBe(Status.forbidden);
  expect(
    (await t.ipp(t.adminKey, "virtual", { headers: { origin: "http://page.test" } }).print(PWG)).http,
  ).toBe(403);
  expect((await t.ipp(t.adminKey, "none").print(PWG)).status).toBe(Status.notFound);
  expect((await t.ipp(theirs.plaintext, "annex/virtual").print(PWG)).status).toBe(Status.ok);
  expect(await t.jobs()).toEqual([]);
  await t.hub.refusals.flush();
  expect(await t.admin.ok("GET", "/api/admin/audit?action=request.refused")).toContainEqual(
    expect.objectContaining({ api_key_id: unfit[1].id }),
  );
});

test("a dialog's three calls spend one print, and the quota holds", async () => {
  const t = await hubWithDoors();
  const ipp = t.ipp((await t.key("print", { rate_limit_per_minute: 2, daily_label_quota: 1 })).plaintext);
  async function dialog() {
    await ipp.call("validateJob");
    const { got, status } = await ipp.call("createJob");
    return got ? (await ipp.sendDocument(got["job-id"], PWG)).status : status;
  }
  expect([await dialog(), await dialog(), await dialog()]).toEqual([
    Status.ok,
    Status.accountLimitReached,
    Status.busy,
  ]);
  expect(await t.jobs()).toHaveLength(1);
});

test("a dialog's document that cannot be printed is listed as a failed job", async () => {
  const t = await hubWithDoors();
  const ipp = t.ipp(t.adminKey);
  const { got } = await ipp.call("createJob", { attributes: { "job-name": v.name("Invoice") } });
  expect((await ipp.sendDocument(got["job-id"], await pdfOf([() => undefined]))).status).toBe(
    Status.formatError,
  );
  expect(await t.jobs()).toMatchObject([
    { title: "Invoice", state: "failed", label_count: 0, error_message: expect.stringContaining("blank") },
  ]);
});

test("a job is cancelled before or after its document, takes one document, and shows only to those who may see it", async () => {
  const t = await hubWithDoors();
  await pause(t);
  const [ipp, blind] = [
    t.ipp((await t.key("print")).plaintext),
    t.ipp((await t.key("labels:print")).plaintext),
  ];
  const created = async (client) => (await client.call("createJob")).got["job-id"];
  const [early, late, own] = [await created(ipp), await created(ipp), await created(blind)];
  expect((await blind.sendDocument(late, PWG)).status).toBe(Status.notFound);
  await ipp.about("cancelJob", early);
  expect((await ipp.sendDocument(early, PWG)).status).toBe(Status.jobCancelled);
  const twice = await Promise.all([ipp.sendDocument(late, PWG), ipp.sendDocument(late, PWG)]);
  expect(twice.filter(({ status }) => status === Status.ok)).toHaveLength(1);
  await blind.sendDocument(own, PWG);

  const listed = async (client, attributes = {}) =>
    (await client.call("getJobs", { attributes })).groups.map((job) => job["job-id"]);
  expect([await listed(ipp), await listed(blind), await listed(ipp, { "my-jobs": v.boolean(true) })]).toEqual(
    [[late, own], [own], [late]],
  );
  expect((await blind.about("getJobAttributes", late)).status).toBe(Status.notFound);
  const reader = t.ipp((await t.key(["labels:print", "jobs:read"])).plaintext);
  expect((await reader.about("cancelJob", own)).status).toBe(Status.forbidden);
  await ipp.call("cancelMyJobs");
  expect((await t.jobs()).map(({ state }) => state)).toEqual(["queued", "cancelled"]);
  expect(await listed(ipp, { "which-jobs": v.keyword("completed") })).toEqual([late, early]);
  expect((await blind.about("cancelJob", own)).status).toBe(Status.ok);
  expect((await t.jobs()).map(({ state }) => state)).toEqual(["cancelled", "cancelled"]);
  expect((await ipp.about("cancelJob", late)).status).toBe(Status.notPossible);
});

test("job numbers and the certificate outlast the instance that made them", async () => {
  const folder = tempFolder();
  async function fingerprint({ port }) {
    const socket = connectSecurely({ host: "127.0.0.1", port, rejectUnauthorized: false });
    await once(socket, "secureConnect");
    const { fingerprint256 } = socket.getPeerCertificate();
    return (socket.destroy(), fingerprint256);
  }
  const env = { BOOTSTRAP_KEY: `lh_pat_${"k".repeat(43)}` };
  const first = await hubWithDoors({ folder, env });
  const [number, pinned] = [
    (await first.ipp(env.BOOTSTRAP_KEY).call("createJob")).got["job-id"],
    await fingerprint(first),
  ];
  await first.close().then(first.stop);
  const second = await hubWithDoors({ folder, env });
  expect((await second.ipp(env.BOOTSTRAP_KEY).sendDocument(number, PWG)).status).toBe(Status.ok);
  expect(await fingerprint(second)).toBe(pinned);
});

test("bad input gets an answer that names it, and prints nothing", async () => {
  const t = await hubWithDoors();
  const ipp = t.ipp(t.adminKey);
  const packed = { attributes: { compression: v.keyword("gzip") } };
  const huge = Buffer.from(PWG);
  huge.writeUInt32BE(4_000_000_000, 4 + 376);
  const cases = [
    [() => ipp.print(PWG.subarray(0, -1)), Status.formatError, /cut short/],
    [async () => ipp.print((await pdfOf([shippingLabel])).subarray(0, -40)), Status.formatError, /cut short/],
    [() => ipp.print(huge), Status.unprintable, /64 megapixels/],
    [() => ipp.print(gzipSync(PWG).subarray(0, -4), packed), Status.compressionError, /cut short/],
    [() => ipp.print(gzipSync(Buffer.alloc(26 * 2 ** 20), { level: 1 }), packed), Status.tooLarge, /25 MB/],
    [() => ipp.print(Buffer.alloc(25 * 2 ** 20 + 1)), Status.tooLarge, /25 MB/],
    [() => ipp.print(Buffer.from("%!PS")), Status.formatNotSupported, /Send PDF/],
    [() => ipp.print(PWG, { job: { copies: v.integer(101) } }), Status.attributesNotSupported, /100 copies/],
    [
      () => ipp.call("getJobs", { attributes: { many: v.keyword(...Array(9000).fill("many")) } }),
      Status.tooLarge,
      /64 KB/,
    ],
    [() => ipp.send(Buffer.alloc(0)), Status.badRequest, /cut short/],
  ];
  for (const [send, status, says] of cases)
    expect(await send()).toMatchObject({ status, says: expect.stringMatching(says) });

  // All of a first page comes, and then the connection ends.
  const body = ippRequest("printJob", "/ipp/print/virtual", { document: PWG });
  const head = `POST /ipp/print/virtual HTTP/1.1\r\nHost: h\r\nContent-Type: application/ipp\r\nAuthorization: Basic ${btoa(`a:${t.adminKey}`)}\r\nContent-Length: ${body.length + 1}\r\n\r\n`;
  await text(connect(t.port, "127.0.0.1").end(Buffer.concat([Buffer.from(head), body])));

  const sound = ["validateJob", "getJobs", "getJobAttributes", "getPrinterAttributes", "cancelJob"].map(
    (operation) =>
      ippRequest(operation, "/ipp/print/virtual", {
        attributes: { "job-id": v.integer(1), limit: v.integer(5) },
        job: { copies: v.integer(1), "page-ranges": v.range(1, 2) },
      }),
  );
  const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
  for (const [request, edits] of fc.sample(fc.tuple(fc.constantFrom(...sound), changes), 200)) {
    const bytes = Buffer.from(request);
    for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
    expect(await ipp.send(bytes)).toMatchObject({
      http: 200,
      status: expect.toSatisfy((status) => status !== Status.internalError),
    });
  }
  await t.close();
  expect(await t.jobs()).toEqual([]);
});

test("a connection that says nothing, or stops in the middle, is closed", async () => {
  const t = await testHub();
  const { port, close } = await openIpp(t.hub, 0, { scheme: "http", port: 8090 }, 100);
  onTestFinished(close);
  const body = ippRequest("printJob", "/ipp/print/virtual", { document: PWG });
  const head = `POST /ipp/print/virtual HTTP/1.1\r\nHost: h\r\nContent-Type: application/ipp\r\nAuthorization: Basic ${btoa(`a:${t.adminKey}`)}\r\nContent-Length: ${body.length + 1}\r\n\r\n`;
  const starts = ["", "\x16\x03", "POST /ipp", Buffer.concat([Buffer.from(head), body])];
  await Promise.all(
    starts.map((bytes) => {
      const socket = connect(port, "127.0.0.1").resume();
      socket.write(bytes);
      return once(socket, "close");
    }),
  );
  await close();
  expect(await t.admin.ok("GET", "/api/jobs")).toEqual([]);
});

test("one address cannot take every connection", async () => {
  const t = await hubWithDoors();
  const open = () => connect({ host: "127.0.0.1", port: t.port, localAddress: "127.0.0.2" }).resume();
  const held = Array.from({ length: MAX_CONNECTIONS.fromOneAddress }, open);
  await Promise.all(held.map((socket) => once(socket, "connect")));
  await once(open(), "close");
  expect((await t.ipp().call("getPrinterAttributes")).status).toBe(Status.ok);
  expect(held.filter(({ destroyed }) => destroyed)).toEqual([]);
});
