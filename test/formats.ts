import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { expect } from "vitest";
import { databaseFile } from "@/server/core/database/folder";
import { codeOf, PASSWORD, signedIn } from "./people";

/** The keys in the fixtures. They open nothing else. */
export const fixtureKey = (name) => `lh_pat_${name.padEnd(43, "0")}`;

/** Lays the data of a released format out in a data folder. A fixture never changes. */
export function storedHub(folder, format = 1) {
  const fixture = (name) => join(import.meta.dirname, "fixtures", `format-${format}`, name);
  new Sqlite(databaseFile(folder)).exec(readFileSync(fixture("hub.sql"), "utf8")).close();
  copyFileSync(fixture("secrets.json"), join(folder, "secrets.json"));
  return folder;
}

/** Every row of every table, in an order that depends on no database. It closes the client. */
export async function everythingIn(db) {
  const tables = {};
  const plain = (row) =>
    JSON.stringify(
      Object.values(row).filter((value) => typeof value !== "object"),
      (_, value) => (typeof value === "bigint" ? String(value) : value),
    );
  for (const name of Object.keys(db).filter((name) => /^[a-z]/.test(name) && db[name]?.findMany)) {
    tables[name] = (await db[name].findMany()).sort((a, b) => (plain(a) < plain(b) ? -1 : 1));
  }
  await db.$disconnect();
  return tables;
}

/** Uses each kind of thing that the first fixture holds. */
export async function expectWhole(t) {
  const admin = t.as(fixtureKey("admin"));
  const maker = await signedIn(
    t,
    await t.anonymous.post("/api/session", { username: "maker", password: PASSWORD }),
  );
  expect(await codeOf(t.as(fixtureKey("revoked")).get("/api/whoami"))).toBe("key_disabled");
  expect((await t.as(fixtureKey("personal")).ok("GET", "/api/whoami")).user_id).toBe(maker.id);
  expect((await admin.ok("GET", "/api/admin/organizations")).map(({ id }) => id)).toEqual([
    "annex",
    "default",
  ]);
  expect(
    (await admin.ok("GET", `/api/access/printer/bench/people/${maker.id}`)).chain.map(
      ({ object_name }) => object_name,
    ),
  ).toEqual(["Workshop", "Bench"]);
  expect(await codeOf(maker.print("No", { printer: "virtual" }))).toBe("printer_not_allowed");
  expect((await admin.ok("GET", "/api/admin/audit?limit=1000")).length).toBeGreaterThan(15);
  expect(await admin.ok("GET", "/api/lookup")).toMatchObject([{ app: "grocy" }]);

  const jobs = await admin.ok("GET", "/api/jobs");
  expect(jobs.map(({ state, title }) => `${state} ${title}`)).toEqual([
    "queued Waiting",
    "done Image",
    "done Basil",
    "done Drill",
  ]);
  for (const { id } of jobs) expect((await admin.get(`/api/jobs/${id}/image`)).status).toBe(200);
  await admin.ok("POST", "/api/printers/virtual/resume");
  await admin.until(jobs[0].id, { state: "done" });
  const { job_id } = await maker.ok("POST", "/api/print", {
    printer: "bench",
    template_id: "asset",
    data: { name: "Saw" },
  });
  await admin.until(job_id, { state: "done", title: "Saw" });
  expect(await admin.ok("GET", "/api/counters")).toMatchObject([{ name: "assets", next: 3 }]);
  await admin.ok("PUT", "/api/access/printer/virtual/grants/members", { relation: "operator" });
}
