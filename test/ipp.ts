import { request } from "node:http";
import { request as secureRequest } from "node:https";
import { connect, createServer } from "node:net";
import { once } from "node:events";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { blankBitmap } from "@/bitmap/bitmap";
import { PWG } from "@/label/raster/read";
import { pwgPageOf } from "@/label/raster/write";
import { decode, encode, GroupTag } from "@/server/api/ipp/codec";
import { Operation } from "@/server/api/ipp/status";
import * as v from "@/server/api/ipp/values";
import { openListeners } from "@/server/api/listeners";
import { testHub } from "./hub";

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A pattern in which no two places look alike, so that a shift of one dot shows. */
export function patterned(width, height) {
  const bitmap = blankBitmap(width, height);
  bitmap.dots.forEach((_, i) => (bitmap.dots[i] = Number(Math.imul(i, i + 7919) % 7 < 2 && i % 3 > 0)));
  return bitmap;
}

export const pwgOf = (bitmaps, dpi = 300) =>
  Buffer.concat([Buffer.from(PWG.start), ...[bitmaps].flat().map((bitmap) => pwgPageOf(bitmap, dpi))]);

export function ippRequest(
  operation,
  path,
  { attributes = {}, job = undefined, document = Buffer.alloc(0) } = {},
) {
  const first = {
    "attributes-charset": v.charset("utf-8"),
    "attributes-natural-language": v.language("en"),
    "printer-uri": v.uri(`ipp://hub.test${path}`),
    ...attributes,
  };
  const groups = [{ tag: GroupTag.operation, attributes: v.attributesOf(first) }];
  if (job) groups.push({ tag: GroupTag.job, attributes: v.attributesOf(job) });
  return Buffer.concat([encode({ version: 0x0200, code: Operation[operation], id: 7, groups }), document]);
}

function plain(attributes) {
  const valueOf = ({ data }) => (data instanceof Map ? plain(data) : data);
  return Object.fromEntries(
    [...attributes].map(([name, all]) => [name, all.length === 1 ? valueOf(all[0]) : all.map(valueOf)]),
  );
}

/** Answers `http` and `status`, the groups after the first as plain objects, and the last of them as `got`. */
export function ippClient(
  port,
  slug,
  key = undefined,
  { from = "127.0.0.1", secure = false, headers = {} } = {},
) {
  const path = `/ipp/print/${slug}`;
  async function send(body) {
    const sent = (secure ? secureRequest : request)({
      ...{
        host: "127.0.0.1",
        port,
        path,
        method: "POST",
        localAddress: from,
        agent: false,
        rejectUnauthorized: false,
      },
      auth: key && `anybody:${key}`,
      headers: { "content-type": "application/ipp", ...headers },
    });
    const [response] = await once(sent.end(body), "response");
    const bytes = await buffer(response);
    const message = response.statusCode === 200 ? decode(bytes).message : { groups: [] };
    const [own, ...groups] = message.groups.map(({ attributes }) => plain(attributes));
    return {
      http: response.statusCode,
      headers: response.headers,
      status: message.code,
      says: own?.["status-message"],
      groups,
      got: groups.at(-1),
      bytes,
    };
  }
  const call = (operation, more) => send(ippRequest(operation, path, more));
  const about = (operation, number, more = {}) =>
    call(operation, { ...more, attributes: { "job-id": v.integer(number), ...more.attributes } });
  return {
    send,
    call,
    about,
    print: (document, more) => call("printJob", { ...more, document }),
    sendDocument: (number, document) =>
      about("sendDocument", number, { document, attributes: { "last-document": v.boolean(true) } }),
  };
}

/** A hub in this process with its other ports open, on loopback. */
export async function hubWithDoors({ env = {}, ...more } = {}) {
  const t = await testHub({ env: { IPP_PORT: 0, ...env }, ...more });
  const listeners = await openListeners(t.hub, { scheme: "http", port: 8090 });
  let closed;
  const close = () => (closed ??= listeners.close());
  onTestFinished(close);
  const port = t.hub.listeners.ipp?.port;
  const jobs = () => t.admin.ok("GET", "/api/jobs?limit=500");

  /** What comes out of a virtual printer once its last job is done, oldest first. */
  async function output(count = 1, slug = "virtual") {
    await t.admin.until((await jobs())[0].id, { state: "done" });
    const { id } = await t.admin.ok("GET", `/api/printers/${slug}`);
    return t.hub.queue
      .virtual(id)
      .output(count)
      .map(({ label }) => label)
      .reverse();
  }
  return {
    ...t,
    port,
    jobs,
    output,
    close,
    ipp: (key, slug = "virtual", how = {}) => ippClient(port, slug, key, how),
  };
}

/** A job for the 62 mm roll of a QL-700, as brother_ql lays it out. It shares nothing with the hub's encoder. */
export function brotherStream(bitmaps, offset = 12) {
  const pages = [bitmaps].flat().flatMap(({ width, height, dots }, at, all) => {
    const lines = Array.from({ length: height }, (_, y) => {
      const line = Buffer.alloc(93);
      line.set([0x67, 0, 90]);
      for (let x = 0, bit = offset + width - 1; x < width; x++, bit--)
        line[3 + (bit >> 3)] |= dots[y * width + x] << (7 - (bit & 7));
      return line;
    });
    const information = Buffer.from([
      0x1b,
      0x69,
      0x7a,
      0xce,
      0x0a,
      62,
      0,
      height & 255,
      height >> 8,
      0,
      0,
      Number(at > 0),
      0,
    ]);
    return [
      information,
      Buffer.from("\x1biM\x40\x1biK\x08"),
      ...lines,
      Buffer.from([at < all.length - 1 ? 0x0c : 0x1a]),
    ];
  });
  return Buffer.concat([Buffer.alloc(200), Buffer.from("\x1b@\x1biS"), ...pages]);
}

/** Answers with all that came back, once the hub has closed the connection. */
export function sendRaw(port, bytes, from = "127.0.0.1") {
  return buffer(connect({ host: "127.0.0.1", port, localAddress: from }).end(bytes)).catch(() =>
    Buffer.alloc(0),
  );
}
