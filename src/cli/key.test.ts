import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { hash } from "@node-rs/bcrypt";
import Sqlite from "better-sqlite3";
import { v5 } from "uuid";
import { describe, expect, test } from "vitest";
import { newPlaintext } from "@/server/core/key-format";
import { KEYS, outcome, whoami } from "#test/callers";
import { tempFolder, testHub } from "#test/hub";
import { startCommand } from "#test/process";
import { rig } from "#test/rig";

const run = (folder, ...args) => startCommand(["key", ...args], { DATA_DIR: folder, BCRYPT_COST: 10 }).ended;

describe("label-hub key create", () => {
  test("gets a running hub whose admin has expired a new one, and the audit says so", async () => {
    const { admin, as, folder, hub } = await testHub();
    await hub.db.apiKey.updateMany({ data: { expiresAt: new Date(0) } });
    expect(await whoami(admin)).toBe("key_expired");

    const { code, stdout } = await run(folder, "create");

    expect([code, stdout]).toEqual([0, expect.stringMatching(/^lh_pat_[\w-]{43}\n$/)]);
    const [event] = await as(stdout.trim()).ok("GET", "/api/admin/audit?action=api_key.created");
    expect(event).toMatchObject({ actor: "shell", target_name: "recovery-admin" });
  });

  test("takes a name and scopes, and says what is wrong with them", async () => {
    const { as, folder } = await testHub();
    const { stdout } = await run(folder, "create", "--name", "Pantry", "--scopes", "jobs:read,labels:print");
    expect(await as(stdout.trim()).ok("GET", "/api/whoami")).toMatchObject({
      name: "Pantry",
      permissions: ["jobs:read", "labels:print"],
    });
    expect(await run(folder, "create", "--scopes", "root")).toEqual({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining('scopes: "root" is not'),
    });
  });
});

/** A database as Label Printer Hub leaves it: ids as bare hex, and times with a space and no zone. */
async function theirDatabase(keys) {
  const file = join(tempFolder(), "printer-hub.db");
  const rows = [];
  for (const { plaintext = newPlaintext(), scopes = ["print"], printers = [], ...more } of keys) {
    rows.push({
      ...{ id: randomUUID().replaceAll("-", ""), name: "Theirs", notes: null, enabled: 1 },
      key_hash: await hash(plaintext, 10),
      key_prefix: plaintext.slice(0, 16),
      scopes: JSON.stringify(scopes),
      allowed_printer_ids: JSON.stringify(printers),
      rate_limit_per_minute: 30,
      created_at: "2026-05-17 08:30:00.123456",
      ...{ last_used_at: null, last_used_ip: null, expires_at: null },
      ...more,
    });
  }
  const sqlite = new Sqlite(file);
  const columns = Object.keys(rows[0]);
  sqlite.exec(`CREATE TABLE api_keys (${columns})`);
  for (const row of rows)
    sqlite.prepare(`INSERT INTO api_keys VALUES (${columns.map((name) => `@${name}`)})`).run(row);
  sqlite.close();
  return { file, rows };
}

describe("label-hub key import", () => {
  test("takes keys over with their hashes, states and printers, once", async () => {
    const { admin, as, folder, hub, addPrinter } = await testHub({ env: { BCRYPT_COST: 10 } });
    const { connection } = rig("snmp");
    await addPrinter("office", { connection });
    const theirId = v5(`ql-820nwb|127.0.0.1|${connection.port}`, "6f1b3c7e-9d6a-4f48-9a8c-d4e0e1c5a3b2");
    const [id, stray] = [randomUUID(), newPlaintext()];
    const keys = [
      { id, name: "Pantry", notes: `Shelf ${stray}`, created_at: "2026-05-17T10:30:00+02:00" },
      { printers: [theirId] },
      { printers: [randomUUID()] },
      { enabled: 0 },
      { expires_at: "2020-01-01 00:00:00.000000" },
      { scopes: ["keys:write"] },
    ].map((key) => ({ ...key, plaintext: newPlaintext() }));
    const { file, rows } = await theirDatabase([...keys, { plaintext: "lh_older_format" }]);

    const { code, stdout } = await run(folder, "import", file);

    expect([code, stdout]).toEqual([0, expect.stringContaining("Imported 6 of 7 keys.")]);
    expect(stdout.match(/a printer that this hub lacks/g)).toHaveLength(1);
    const printsOn = (printer) =>
      keys.map(({ plaintext }) => outcome(as(plaintext).print("Basil", { printer })));
    const refused = ["printer_not_allowed", "key_disabled", "key_expired", "key_no_scopes"];
    expect(await Promise.all(printsOn("office"))).toEqual([202, 202, ...refused]);
    expect(await Promise.all(printsOn("virtual"))).toEqual([202, "printer_not_allowed", ...refused]);
    expect((await hub.db.keySecret.findFirst({ where: { keyId: id } })).hash).toBe(rows[0].key_hash);
    expect(await admin.ok("GET", `${KEYS}/${id}`)).toMatchObject({
      name: "Pantry",
      notes: `Shelf ${stray.slice(0, 16)}…`,
      rate_limit_per_minute: 30,
      created_at: "2026-05-17T08:30:00.000Z",
    });

    await admin.ok("DELETE", `${KEYS}/${id}`);
    expect((await run(folder, "import", file)).stdout).toContain("Imported 0 of 7 keys.");
    expect(await whoami(as(keys[0].plaintext))).toBe("key_disabled");
  });

  test("imports nothing from a file with a broken row, or from another kind of file", async () => {
    const { admin, folder } = await testHub();
    const { file } = await theirDatabase([{}, { key_hash: "plain" }]);
    expect(await run(folder, "import", file)).toMatchObject({
      code: 1,
      stderr: "api_keys.1.key_hash: is not a bcrypt hash\n",
    });
    expect(await run(folder, "import", "package.json")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("is not a Label Printer Hub database"),
    });
    expect(await admin.ok("GET", KEYS)).toHaveLength(1);
  });
});
