import { join } from "node:path";
import { expect, test } from "vitest";
import { Status } from "@/server/api/ipp/status";
import { backUp, restore } from "@/server/core/backup/backup";
import { tempFolder } from "#test/hub";
import { brotherStream, freePort, hubWithDoors, patterned, pwgOf, sendRaw } from "#test/ipp";
import { codeOf, organization, person } from "#test/people";
import { onPostgres } from "#test/postgres";

const PWG = pwgOf(patterned(696, 150));
const bind = (by, key, more = {}, door = "ipp") =>
  by.call("PUT", `/api/printers/virtual/doors/${door}`, {
    api_key_id: key.id ?? key.key_id,
    addresses: ["127.0.0.2/31"],
    ...more,
  });

test("listed addresses print on that printer as the key, until it is unbound", async () => {
  const t = await hubWithDoors();
  await t.addPrinter("other");
  const [key, listed] = [await t.key("print"), { from: "127.0.0.3" }];
  const ipp = t.ipp(undefined, "virtual", listed);
  expect((await ipp.print(PWG)).http).toBe(401);
  await bind(t.admin, key);
  const others = (await t.ipp(t.adminKey).print(PWG)).got["job-id"];
  expect((await ipp.print(PWG)).status).toBe(Status.ok);
  expect((await t.jobs())[0]).toMatchObject({ api_key_id: key.id, source_ip: "127.0.0.3" });
  expect((await ipp.about("getJobAttributes", others)).status).toBe(Status.notFound);
  expect((await ipp.call("getPrinterAttributes")).got["uri-authentication-supported"]).toEqual([
    "none",
    "none",
  ]);

  const posing = { headers: { "x-forwarded-for": "127.0.0.3" } };
  for (const client of [
    t.ipp(),
    t.ipp(undefined, "virtual", posing),
    t.ipp(undefined, "other", listed),
    t.ipp("wrong", "virtual", listed),
  ])
    expect((await client.print(PWG)).http).toBe(401);
  await t.admin.ok("DELETE", "/api/printers/virtual/doors/ipp");
  expect((await ipp.print(PWG)).http).toBe(401);
  expect(await t.admin.ok("GET", "/api/admin/audit?action=printer.bound")).toMatchObject([
    { detail: { key_id: key.id, addresses: ["127.0.0.2/31"] } },
  ]);
  expect(await t.admin.ok("GET", "/api/admin/audit?action=printer.unbound")).toHaveLength(1);
});

test("a binding outlasts a rotation, and stops with its key", async () => {
  const t = await hubWithDoors();
  const [key, port] = [await t.key("print"), await freePort()];
  await bind(t.admin, key);
  await bind(t.admin, key, { port }, "raw");
  const ipp = t.ipp(undefined, "virtual", { from: "127.0.0.2" });
  const path = `/api/admin/api-keys/${key.id}`;
  await t.admin.ok("POST", `${path}/rotate`, { grace_seconds: 0 });
  expect([
    (await ipp.call("validateJob")).status,
    (await t.ipp(key.plaintext).call("validateJob")).http,
  ]).toEqual([Status.ok, 401]);
  await t.admin.ok("PATCH", path, { allowed_ips: ["192.0.2.1"] });
  expect((await ipp.print(PWG)).status).toBe(Status.forbidden);
  await t.admin.ok("PATCH", path, { allowed_ips: [] });

  const endings = {
    "switched off": () => t.admin.ok("PATCH", path, { enabled: false }),
    expired: () => t.hub.db.apiKey.update({ where: { id: key.id }, data: { expiresAt: new Date(1) } }),
    revoked: () => t.admin.ok("DELETE", path),
  };
  for (const [why, end] of Object.entries(endings)) {
    await end();
    expect((await ipp.print(PWG)).http).toBe(401);
    await sendRaw(port, brotherStream(patterned(696, 1)), "127.0.0.2");
    const { bindings } = await t.admin.ok("GET", "/api/printers/virtual/doors");
    expect(bindings.map(({ problem }) => problem)).toEqual(Array(2).fill(expect.stringContaining(why)));
  }
  await t.close();
  expect(await t.jobs()).toEqual([]);
});

test("only somebody who could hand out the key binds it", async () => {
  const t = await hubWithDoors();
  const key = await t.key("print");
  const weaker = [
    await t.key(["print", "printers:write"]),
    await t.key(["printers:write", "keys:write"]),
    await t.key("admin", { allowed_ips: ["127.0.0.1"] }),
  ];
  const rotated = await t.key("admin");
  await t.admin.ok("POST", `/api/admin/api-keys/${rotated.id}/rotate`, { grace_seconds: 600 });
  for (const by of [...weaker, rotated]) expect(await codeOf(bind(by, key))).toBe("insufficient_scope");

  const owner = await person(t, "owner", { role: "admin" });
  const personal = await owner.ok("POST", "/api/v1/api-keys", { name: "Mine", scopes: ["print"] });
  expect([await codeOf(bind(t.admin, personal)), await codeOf(bind(owner, personal))]).toEqual([
    "insufficient_scope",
    200,
  ]);
  const annex = await organization(t, "annex");
  const theirs = await annex.ok("POST", "/api/admin/api-keys", { name: "theirs", scopes: ["print"] });
  expect([await codeOf(bind(annex, key)), await codeOf(bind(annex, theirs))]).toEqual(["not_found", 200]);
  expect(await codeOf(bind(annex, theirs, { port: await freePort() }, "raw"))).toBe("insufficient_scope");

  const invalid = [
    bind(t.admin, await t.key("read")),
    bind(t.admin, key, { addresses: [] }),
    bind(t.admin, key, {}, "raw"),
    bind(t.admin, key, { port: 9100 }),
  ];
  expect((await Promise.all(invalid)).map(({ body }) => body.error_detail.field)).toEqual([
    "api_key_id",
    "addresses",
    "port",
    "port",
  ]);
});

test.skipIf(onPostgres)("a restored backup has its bindings, and opens their ports", async () => {
  const [t, port, folder] = [await hubWithDoors(), await freePort(), tempFolder()];
  await bind(t.admin, await t.key("print"), { port }, "raw");
  backUp(t.folder, join(t.folder, "backup"));
  await t.close();
  restore(folder, join(t.folder, "backup"));
  const restored = await hubWithDoors({ folder });
  await sendRaw(port, brotherStream(patterned(696, 1)), "127.0.0.2");
  await expect.poll(() => restored.hub.db.job.count({ where: { state: "done" } })).toBe(1);
});
