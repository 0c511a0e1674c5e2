import { once } from "node:events";
import { connect } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { sameBitmap } from "#test/bitmaps";
import { brotherStream, freePort, hubWithDoors, patterned, sendRaw } from "#test/ipp";
import { change } from "@/server/core/database/change";
import { MAX_CONNECTIONS } from "../sockets/listen";
import { openRawPort } from "./port";

const LABEL = patterned(696, 200);
const STREAM = brotherStream(LABEL);

async function withPort(limits = {}) {
  const [t, port] = [await hubWithDoors({ env: { IPP_PORT: "" } }), await freePort()];
  const key = await t.key("labels:print", limits);
  await t.admin.ok("PUT", "/api/printers/virtual/doors/raw", {
    api_key_id: key.id,
    addresses: ["127.0.0.1"],
    port,
  });
  const count = (length) => expect.poll(t.jobs, { interval: 100, timeout: 60_000 }).toHaveLength(length);
  return { ...t, port, key, count };
}

test("a stream becomes one job of the bound key, dot for dot, and the port says nothing", async () => {
  const t = await withPort();
  await sendRaw(t.port, STREAM, "127.0.0.2");
  await sendRaw(t.port, Buffer.from("\x1biS"));
  expect(await sendRaw(t.port, Buffer.concat([brotherStream([LABEL, LABEL]), STREAM]))).toHaveLength(0);
  await t.count(1);
  expect((await t.output(9)).map(({ bitmap }) => sameBitmap(bitmap, LABEL))).toEqual([true, true, true]);
  expect(await t.jobs()).toMatchObject([
    { api_key_id: t.key.id, source_ip: "127.0.0.1", options: { auto_cut: true, chain: false } },
  ]);
  await t.hub.refusals.flush();
  expect(await t.admin.ok("GET", "/api/admin/audit?action=request.refused")).toMatchObject([
    { source_ip: "127.0.0.2" },
  ]);
});

test("what cannot print is listed, since the client is told nothing", async () => {
  const t = await withPort({ daily_label_quota: 1 });
  await t.admin.ok("PATCH", "/api/printers/virtual/virtual", { media: "29" });
  for (const [at, bytes] of [brotherStream([LABEL, LABEL]).subarray(0, -1), STREAM, STREAM].entries()) {
    await sendRaw(t.port, bytes);
    await t.count(at + 1);
  }
  expect((await t.jobs()).reverse()).toMatchObject([
    { state: "failed", label_count: 0, error_message: "The data ended in the middle of a job." },
    { state: "paused", error_code: "tape_mismatch" },
    { state: "failed", error_code: "rate_limit_exceeded", label_data_kept: true },
  ]);
});

test("a connection for each copy, as fast as a client can, loses none and keeps their order", async () => {
  const t = await withPort({ rate_limit_per_minute: 1000 });
  await t.admin.ok("POST", "/api/printers/virtual/pause");
  const small = patterned(696, 1);
  const counts = Array.from({ length: 100 }, (_, at) => 1 + (at % 3));
  // On SQLite nobody is let in until this transaction ends, so all of them wait at once.
  await change(t.hub, async () => {
    for (const count of counts)
      await once(connect(t.port, "127.0.0.1").end(brotherStream(Array(count).fill(small))), "finish");
  });
  await t.count(100);
  expect((await t.jobs()).map(({ label_count }) => label_count).reverse()).toEqual(counts);
});

test("of the connections that stay open, the surplus is closed", async () => {
  const t = await withPort();
  let closed = 0;
  const sockets = Array.from({ length: MAX_CONNECTIONS.fromOneAddress + 3 }, () =>
    connect(t.port, "127.0.0.1")
      .on("error", () => undefined)
      .on("close", () => closed++)
      .resume(),
  );
  onTestFinished(() => sockets.forEach((socket) => socket.destroy()));
  await expect.poll(() => closed).toBe(3);
});

test("an idle connection is closed, and its job prints only if it is whole", async () => {
  const [t, port] = [await withPort(), await freePort()];
  const { id } = await t.admin.ok("GET", "/api/printers/virtual");
  const impatient = await openRawPort(t.hub, id, port, 100);
  onTestFinished(impatient.close);
  for (const [at, bytes] of [STREAM.subarray(0, 900), STREAM].entries()) {
    const socket = connect(port, "127.0.0.1").resume();
    socket.write(bytes);
    await once(socket, "close");
    await t.count(at + 1);
  }
  expect((await t.jobs()).map(({ label_count }) => label_count)).toEqual([1, 0]);
});

test("a port has one printer, and closes with its binding or its printer", async () => {
  const t = await withPort();
  await t.addPrinter("other");
  const bind = () =>
    t.admin.call("PUT", "/api/printers/other/doors/raw", {
      api_key_id: t.key.id,
      addresses: ["::1"],
      port: t.port,
    });
  expect((await bind()).body.error_code).toBe("in_use");
  await t.admin.ok("DELETE", "/api/printers/virtual/doors/raw");
  expect((await bind()).body.bindings).toMatchObject([{ port: t.port, problem: null }]);
  await t.admin.ok("DELETE", "/api/printers/other");
  await t.hub.listeners.rawPorts();
  await expect(once(connect(t.port, "127.0.0.1"), "connect")).rejects.toThrow("ECONNREFUSED");
});
