import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, onTestFinished } from "vitest";
import { numberedPng, numberOn } from "./numbered";
import { clientAt } from "./remote";
import { loopbackRig } from "./rig";

const PATIENT = { timeout: 120_000, interval: 20 };
/** Labels sent ahead of the printer, so that kills strike requests as well as waiting jobs. */
const AHEAD = 12;

/**
 * Prints `labels` different labels while hubs are killed `kills` times, and checks that no accepted job is lost
 * and no label comes out twice. `start(n)` starts instance n as `serveHub` does; all instances share their data.
 */
export async function survivesCrashes({ start, instances = 1, labels, kills }) {
  const printer = await loopbackRig({ labelMs: 5 });
  const hubs = [];
  onTestFinished(() => Promise.all(hubs.map((hub) => hub.stop("SIGKILL"))));
  while (hubs.length < instances) hubs.push(await start(hubs.length));

  const admin = clientAt(hubs[0].url, hubs[0].key);
  await admin.ok("POST", "/api/printers", { slug: "desk", name: "Desk", connection: printer.connection });
  const unlimited = { name: "sender", scopes: ["print"], rate_limit_per_minute: 10_000, request_limit: null };
  const { plaintext } = await admin.ok("POST", "/api/admin/api-keys", unlimited);
  const client = (turn) => clientAt(hubs[turn % instances].url, plaintext);

  const accepted = new Map();
  let killed = 0;
  let over = false;
  onTestFinished(() => void (over = true));

  /** As a careful client does: the same request under the same key, until there is an answer. */
  async function send(number) {
    const png = await numberedPng(number);
    for (let attempt = 0; !over; attempt++) {
      const answer = await client(number + attempt)
        .post("/api/print/image?printer=desk", png, { "idempotency-key": `label-${number}` })
        .catch(() => sleep(50));
      if (!answer) continue;
      expect(answer).toMatchObject({ status: 202 });
      return accepted.set(number, answer.body.job_id);
    }
  }
  async function sender() {
    for (let number = 1; number <= labels; number++) {
      // Each kill can cost one label.
      await expect.poll(() => printer.pages.length + killed + AHEAD, PATIENT).toBeGreaterThanOrEqual(number);
      await send(number);
    }
  }
  async function killer() {
    const stride = Math.floor((labels - kills) / (kills + 1));
    const moment = fc.record({
      early: fc.nat(Math.floor(stride / 2)),
      ms: fc.nat(60),
      victim: fc.nat(instances - 1),
    });
    for (const { early, ms, victim } of fc.sample(fc.noBias(moment), kills)) {
      const due = (killed + 1) * stride - early;
      await expect.poll(() => printer.pages.length, { ...PATIENT, interval: 2 }).toBeGreaterThanOrEqual(due);
      await sleep(ms);
      await hubs[victim].stop("SIGKILL");
      killed++;
      hubs[victim] = await start(victim);
    }
  }
  await Promise.all([sender(), killer()]);

  await expect.poll(() => client(0).ok("GET", "/api/printers/desk/queue"), PATIENT).toEqual([]);
  const jobs = await client(0).ok("GET", "/api/jobs?limit=1000");
  const out = printer.pictures().map(numberOn);
  expect(jobs.map(({ id }) => id).sort()).toEqual([...accepted.values()].sort());
  expect(jobs).toHaveLength(labels);
  expect(out.filter((number, i) => out.indexOf(number) !== i || !accepted.has(number))).toEqual([]);
  for (const [number, id] of accepted) {
    const { state } = jobs.find((job) => job.id === id);
    expect(out.includes(number) ? ["done", "interrupted"] : ["interrupted"], `label ${number}`).toContain(
      state,
    );
  }
  const interrupted = jobs.filter(({ state }) => state === "interrupted").length;
  expect(interrupted).toBeLessThanOrEqual(kills);
  return { out: out.length, interrupted };
}
