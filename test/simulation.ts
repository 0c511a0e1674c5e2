import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { EventBus } from "@/server/core/events/bus";
import { Queue } from "@/server/printing/queue/queue";
import { testHub } from "./hub";
import { SimulatedClock } from "./simulated/clock";
import { simulatedRoom } from "./simulated/room";
import { MODELS, scheduleOf } from "./simulated/schedule";

const OPEN = ["queued", "paused", "printing"];
const STUCK = ["printer_busy", "printer_silent"];
const MOST_LABELS = 12;
/** A trouble this long has outlasted every patience of the hub's. */
const LONG_MS = 70_000;
const ROLL_CHANGE_MS = 1500;
const START_MS = 5000;
const GIVE_UP_MS = 3_600_000;

const digestOf = (page) =>
  (page.digest ??= createHash("sha1")
    .update(page.raster?.black ?? page.picture().bitmap.dots)
    .digest("hex"));

/** The hub's real queue and drivers, until `die()`. From then on they reach nothing, like a killed process. */
function life(hub, room, databaseMs, socket) {
  let dead = false;
  const ports = [];
  const never = () => new Promise(() => undefined);
  const mortal =
    (work) =>
    async (...args) => {
      if (dead) return never();
      const [outcome] = await Promise.allSettled([work(...args)]);
      if (dead) return never();
      if (outcome.status === "rejected") throw outcome.reason;
      return outcome.value;
    };
  const mortalMethods = (target) =>
    new Proxy(target, {
      get: (_, name) =>
        /^(write|transferOut|transferIn|claimInterface)$/.test(name) ? mortal(target[name]) : target[name],
    });
  const wait = mortal(room.clock.wait);
  const wiring = {
    ...room.wiring,
    clock: { now: room.clock.now, wait },
    snmpGet: mortal(room.wiring.snmpGet),
    usb: mortal(async () => (await room.wiring.usb()).map(mortalMethods)),
    openTcp: mortal(async (...args) => {
      const port = await room.wiring.openTcp(...args);
      if (dead) void port.close();
      ports.push(port);
      return mortalMethods(port);
    }),
  };
  async function $transaction(work) {
    await wait(databaseMs);
    return room.clock.frozen(() => hub.db.$transaction(work)).finally(() => wait(databaseMs));
  }
  const db = new Proxy(hub.db, {
    get: (real, name) => (name === "$transaction" ? $transaction : real[name]),
  });
  hub.events = new EventBus();
  const queue = new Queue({ ...hub, db, wiring });
  return {
    started: room.clock.frozen(() => queue.start()),
    die() {
      dead = true;
      hub.events = new EventBus();
      for (const port of ports) void port.close();
      if (socket && socket.holder !== "usblp") socket.holder = null;
      // This ends its timers in real time. It never resolves.
      void queue.stop();
    },
  };
}

/** One schedule. `numbers` reads a page's number back, and `tally` counts what happened. */
async function play({ hub, admin }, schedule, numbers, tally) {
  const { transport, model, pageCounter, habits, databaseMs, troubles } = schedule;
  const clock = new SimulatedClock();
  const room = simulatedRoom(clock);
  const medium = MODELS[model];
  const printer = room.add(transport, { model, medium, pageCounter, ...habits });
  const { emulator, link, pages } = printer;
  const ask = (...args) => clock.frozen(() => admin.ok(...args));
  const count = (name, more = 1) => (tally[name] = (tally[name] ?? 0) + more);

  const { id } = await ask("POST", "/api/printers", {
    slug: "sim",
    name: "Sim",
    model,
    media: medium,
    connection: printer.connection,
  });
  let running = life(hub, room, databaseMs, printer.socket);
  const jobs = [];
  const jobRows = () =>
    clock.frozen(() => hub.db.job.findMany({ where: { printerId: id }, orderBy: { id: "asc" } }));
  const out = () => pages.map((page) => numbers.get(digestOf(page)));
  const outOf = ({ labels }) => labels.filter((number) => out().includes(number));
  const askedAgain = [];
  const isMute = habits.mute || (habits.answersStatus === "never" && !habits.answersErrors);
  const isHeard = emulator.model.usesSnmp ? transport !== "tcp" : !isMute;

  /** Each answers with the way to put it right. */
  const CAUSES = {
    cover: () => (emulator.setCover(true), () => emulator.setCover(false)),
    // The roll ends under the label that is printing, or else under the next.
    roll() {
      const end = () => (emulator.labelsLeft = 0);
      // A tag's count does not drop while the printer stands still.
      if (emulator.model.readsTag && !emulator.hasPages) emulator.once("printing", end);
      else end();
      return async () => {
        emulator.off("printing", end);
        const { condition, ranOut, model } = emulator;
        // A roll with a tag is known to be used up before the next label is tried.
        if (!(condition ? condition.mechanicalErrors : ranOut || model.readsTag))
          return (emulator.labelsLeft = Infinity);
        await clock.wait(ROLL_CHANGE_MS);
        emulator.load(medium);
      };
    },
    power() {
      emulator.setPower(false);
      return async () => {
        // Only the time that a real one needs to start tells its counted spoilt label from one that came out unseen.
        if (habits.countsSpoilt) await clock.wait(START_MS);
        emulator.setPower(true);
      };
    },
    snmpGap: () => transport === "snmp" && ((link.snmpSilent = true), () => (link.snmpSilent = false)),
    snmpError: () => link && void (link.snmpErrors = 1),
    drop() {
      if (link) return link.drop();
      printer.trouble.unplugged = true;
      printer.replug();
      return () => (printer.trouble.unplugged = false);
    },
    pause: async () => (
      await ask("POST", `/api/printers/${id}/pause`),
      () => ask("POST", `/api/printers/${id}/resume`)
    ),
    async cancel() {
      const job = (await jobRows()).find(({ state }) => OPEN.includes(state));
      if (job) await clock.frozen(() => admin.post(`/api/jobs/${job.id}/cancel`));
    },
    crash: () => (running.die(), () => (running = life(hub, room, databaseMs, printer.socket)).started),
  };
  const lasting = new Set();
  const striking = [];
  let pending = 0;
  async function strike({ kind, delayMs, lastsMs }) {
    if (delayMs) await clock.wait(delayMs);
    if (lasting.has(kind)) return;
    lasting.add(kind);
    count(kind);
    const remedy = await CAUSES[kind]();
    if (remedy) await clock.wait(lastsMs);
    const isPlain =
      ["cover", "power", "pause"].includes(kind) &&
      isHeard &&
      lasting.size === 1 &&
      (kind !== "cover" || emulator.model.tellsCover);
    for (const job of lastsMs >= LONG_MS && isPlain && troubles.length === 1
      ? await ask("GET", `/api/printers/${id}/queue`)
      : [])
      assert(
        job.waiting_for,
        `A job is ${job.state} during a long ${kind}, and does not say what it waits for`,
      );
    if (remedy) await remedy();
    lasting.delete(kind);
  }

  /** As the docs ask: wait until the printer is at rest, count what came out, and resume from the first missing label. */
  async function seeTo(row, job) {
    const came = outOf(job);
    assert(
      came.length <= row.labelsPrinted + 1,
      `${came.length} came out, but only ${row.labelsPrinted} are counted`,
    );
    const missing = job.labels.findIndex((number) => !came.includes(number));
    count("interrupted");
    job.seenTo = missing < 0;
    if (job.seenTo) return;
    askedAgain.push(...job.labels.slice(missing).filter((number) => came.includes(number)));
    await ask("POST", `/api/jobs/${row.id}/resume`, { from_label: missing + 1 });
  }

  try {
    await running.started;
    await clock.wait(1000);
    for (const trouble of troubles) {
      printer[trouble.after === "page" ? "onArrival" : "during"](trouble.nth, () => {
        pending++;
        striking.push(strike(trouble).finally(() => pending--));
        striking.at(-1).catch(() => undefined);
      });
    }
    for (const size of schedule.jobs) {
      const first = 1 + jobs.flatMap(({ labels }) => labels).length;
      jobs.push({ labels: Array.from({ length: size }, (_, index) => first + index) });
    }
    await clock.frozen(async () => {
      for (const { labels } of jobs)
        await admin.ok(
          "POST",
          `/api/print/table?printer=${id}&template_id=text`,
          `text\n${labels.join("\n")}`,
        );
    });

    for (;;) {
      await clock.wait(2000);
      const rows = await jobRows();
      const twice = out().filter((number, at, all) => all.indexOf(number) !== at);
      for (const number of askedAgain) if (twice.includes(number)) twice.splice(twice.indexOf(number), 1);
      assert(twice.length === 0, `Label ${twice} came out twice: ${out()}`);
      for (const [at, { labelsConfirmed }] of rows.entries())
        assert(
          outOf(jobs[at]).length >= labelsConfirmed,
          `A label of job ${at + 1} is confirmed, but only ${out()} came out`,
        );
      assert(clock.now() < GIVE_UP_MS, `The jobs are still ${rows.map(({ state }) => state)}`);
      if (pending > 0) continue;

      // Whoever is told to, or sees it stuck, switches the printer off and on.
      const isOpen = rows.some(({ state }) => OPEN.includes(state));
      const { status } = await clock.frozen(() => hub.db.printer.findUnique({ where: { id } }));
      const isStuck =
        status?.faults?.some((fault) => STUCK.includes(fault)) && !(emulator.setPaused && emulator.hasPages);
      if (isStuck) for (const on of [false, true]) emulator.setPower(on);
      emulator.setPaused?.(false);
      // The roll ran out under a label that was sent as the trouble ended.
      if (emulator.ranOut) emulator.load(medium);
      if (isOpen || emulator.hasPages) continue;
      const at = rows.findIndex(({ state }, index) => state === "interrupted" && !jobs[index].seenTo);
      if (at >= 0) await seeTo(rows[at], jobs[at]);
      else {
        assert(
          !rows.some(({ state }) => state === "failed"),
          `A job failed: ${rows.map((row) => row.errorCode)}`,
        );
        assert.deepEqual(printer.refusals, []);
        assert(!out().includes(undefined), "A label came out that is none of the jobs'");
        count(
          "confirmed",
          rows.reduce((sum, row) => sum + row.labelsConfirmed, 0),
        );
        break;
      }
    }
    await Promise.all(striking);
    count("labels", pages.length);
    return pages;
  } finally {
    running.die();
    clock.halt();
    await hub.db.job.updateMany({ where: { printerId: id }, data: { state: "cancelled" } });
    await admin.ok("DELETE", `/api/printers/${id}`);
  }
}

/** Plays the schedules of these seeds, and answers with a tally. A failure names its seed. */
export async function simulate(seeds, make = "brother") {
  const running = await testHub({ env: { LOG_LEVEL: "error" } });
  await running.admin.ok("DELETE", "/api/printers/virtual");
  await running.hub.queue.stop();
  // A crash here is the hub's, and not the machine's.
  await running.hub.db.$executeRawUnsafe("PRAGMA synchronous = OFF");

  const numbers = new Map();
  const schedules = seeds.map((seed) => scheduleOf(seed, make));
  for (const model of new Set(schedules.map(({ model }) => model))) {
    const calm = { transport: "usb", model, habits: {}, databaseMs: 0, jobs: [MOST_LABELS], troubles: [] };
    const learning = {
      get: (digest) =>
        numbers.get(digest) ?? numbers.set(digest, (numbers.size % MOST_LABELS) + 1).get(digest),
    };
    await play(running, calm, learning, {});
  }

  const tally = { schedules: seeds.length };
  for (const [at, schedule] of schedules.entries()) {
    await play(running, schedule, numbers, tally).catch((cause) => {
      throw new Error(
        `${cause.message}\nSEED=${seeds[at]} npm run soak schedules plays it again: ${JSON.stringify(schedule)}`,
        { cause },
      );
    });
  }
  assert.deepEqual(running.logs, []);
  return tally;
}

export const seedsFrom = (first, count) => Array.from({ length: count }, (_, index) => first + index);
