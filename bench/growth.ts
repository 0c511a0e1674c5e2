import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import Database from "better-sqlite3";
import { benchHub } from "./hub";
import { compare, sideBySide, timed } from "./measure";

const counting = (count) =>
  `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${count})`;

/** A hub that has printed one label, and whose file was then filled while it was stopped. */
async function grownHub(fill) {
  const hub = await benchHub();
  const job = await hub.ended(await hub.print());
  await hub.stop();
  const db = new Database(join(hub.folder, "label-hub.db"));
  db.exec("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -400000");
  const row = db.prepare("SELECT * FROM Job WHERE id = ?").get(job.id);
  fill(db, row);
  db.close();
  return { ...(await benchHub(hub)), job: row };
}

function withJobs(count) {
  return grownHub((db, job) => {
    const columns = Object.keys(job)
      .filter((name) => name !== "id")
      .map((name) => `"${name}"`);
    db.exec(`${counting(count - 1)} INSERT INTO Job (id, ${columns})
      SELECT printf('00000000-0000-7000-8000-%012d', i), ${columns} FROM n, (SELECT * FROM Job LIMIT 1)`);
    db.exec(`${counting(count - 1)} INSERT INTO JobText (jobId, organizationId, folded)
      SELECT printf('00000000-0000-7000-8000-%012d', i), 'default',
        printf('%s %d · shelf %d', iif(i % 100, 'wood screws', 'drill'), i, i % 40) FROM n`);
  });
}

export async function jobs() {
  const hubs = [await withJobs(1_000_000), await withJobs(10_000)];
  const pages = {
    "job list": () => ["/api/jobs"],
    "key page": ({ apiKeyId: id }) => [
      "/api/admin/api-keys",
      "/api/admin/api-keys/statistics",
      `/api/admin/api-keys/${id}`,
      `/api/admin/api-keys/${id}/usage`,
      `/api/jobs?api_key_id=${id}`,
    ],
  };
  for (const [name, paths] of Object.entries(pages)) {
    const sides = hubs.map(
      (hub) => () => timed(() => Promise.all(paths(hub.job).map((path) => hub.call(path)))),
    );
    compare(`${name}, 1,000,000 jobs against 10,000`, await sideBySide(31, ...sides), "ms", { most: 2 });
  }

  const search = (hub, q, count) =>
    timed(async () => {
      const { length } = await hub.call(`/api/jobs?q=${q}`);
      if (length !== count) throw new Error(`A search for ${q} found ${length} jobs`);
    });
  const both = (q, count) => sideBySide(9, ...hubs.map((hub) => () => search(hub, q, count)));
  compare("search that fills a page, 1,000,000 jobs against 10,000", await both("DRILL", 50), "ms", {
    most: 2,
  });
  compare("search that reads every job, 1,000,000 against 10,000", await both("BASIL", 1), "ms", {
    most: 100,
  });

  const [large] = hubs;
  const list = () => timed(() => large.call("/api/jobs?limit=1"));
  async function listDuringSearch() {
    const searching = search(large, "BASIL", 1);
    await sleep(50);
    return (await Promise.all([list(), searching]))[0];
  }
  const waits = await sideBySide(9, listDuringSearch, () => search(large, "BASIL", 1));
  compare("another request during that search, against the search", waits, "ms", { most: 0.25 });
}

/** All are on one printer, half to people and half to groups. The person asked about is in a group. */
function withGrants(count) {
  return grownHub((db, { printerId, organizationId }) => {
    const storeId = db.prepare("SELECT storeId FROM FgaTuple").pluck().get();
    const insert = db.prepare(
      "INSERT INTO FgaTuple (storeId, object, objectType, relation, user, userKind) VALUES (?, ?, ?, ?, ?, ?)",
    );
    const grant = (type, id, relation, user, kind = "user") =>
      insert.run(storeId, `${type}:${id}`, type, relation, user, kind);
    db.transaction(() => {
      db.exec(
        "INSERT INTO User (id, method, subject, username, name) VALUES ('asked', 'password', 'asked', 'asked', 'Asked')",
      );
      grant("organization", organizationId, "member", "user:asked");
      grant("group", "g10", "member", "user:asked");
      for (let at = 1; at <= count / 2; at++) {
        grant("printer", printerId, "owner", `user:u${at}`);
        grant("printer", printerId, "owner", `group:g${at}#member`, "group#member");
      }
    })();
  });
}

export async function grants() {
  const sides = [await withGrants(100_000), await withGrants(1000)].map(
    (hub) => () =>
      timed(async () => {
        const { relation } = await hub.call(`/api/access/printer/${hub.job.printerId}/people/asked`);
        if (relation !== "owner") throw new Error(`The check answered ${relation}`);
      }),
  );
  compare("100,000 grants against 1,000", await sideBySide(15, ...sides), "ms", { most: 2 });
}
