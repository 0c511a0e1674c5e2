import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { restore } from "@/server/core/backup/backup";
import { tempFolder, testHub } from "#test/hub";
import { codeOf, organization, person } from "#test/people";
import { onPostgres } from "#test/postgres";

const download = (client, headers?) => client.post("/api/admin/backup", undefined, headers);

it.skipIf(onPostgres)(
  "gives a backup that restores, also while the hub prints, and says so in the audit",
  async () => {
    const t = await testHub();
    await t.admin.until((await t.admin.print("Basil")).body.job_id, { state: "done" });
    const [{ body, headers }, second] = await Promise.all([
      download(t.admin),
      download(t.admin),
      t.admin.print("Dill"),
    ]);
    expect(second.status).toBe(200);
    expect(headers.get("content-disposition")).toMatch(/^attachment; filename="label-hub-[\dT-]+\.backup"$/);
    expect(readdirSync(t.folder).filter((name) => name.includes("unfinished"))).toEqual([]);
    expect(await t.admin.ok("GET", "/api/admin/audit?action=backup.downloaded")).toHaveLength(2);

    const [file, folder] = [join(tempFolder(), "hub.backup"), tempFolder()];
    writeFileSync(file, body);
    restore(folder, file);
    const keys = await t.anonymous.ok("GET", "/.well-known/jwks.json");
    const restored = (await testHub({ folder })).as(t.adminKey);
    expect(await restored.ok("GET", "/api/jobs?q=basil")).toMatchObject([{ state: "done" }]);
    expect(await restored.ok("GET", "/.well-known/jwks.json")).toEqual(keys);
  },
);

it("gives none to anybody who could do more with it than they can now", async () => {
  const t = await testHub();
  const owner = await person(t, "owner", { role: "admin" });
  const { access_token } = await t.admin.ok("POST", "/api/v1/api-keys/validate");
  const weaker = [
    await organization(t, "annex"),
    await t.key("settings:write"),
    await t.key("admin", { allowed_ips: ["127.0.0.1"] }),
    t.anonymous.with({ authorization: `Bearer ${access_token}` }),
  ];
  for (const client of weaker) expect(await codeOf(download(client))).toBe("insufficient_scope");
  expect(await codeOf(download(owner, { "sec-fetch-site": "cross-site" }))).toBe("cross_site_request");
  expect(await codeOf(download(owner))).toBe(onPostgres ? "invalid_state" : 200);
});
