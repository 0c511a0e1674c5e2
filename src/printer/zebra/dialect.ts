import type { Conversation, Dialect, Fate, Page } from "../answering/dialect";
import type { Link } from "../answering/link";
import { LOST, TROUBLE_POLL_MS } from "../answering/send-run";
import { patienceFor, type PrintRun, type RunOutcome, TIMING, unreportedStatus } from "../driver";
import { Pace } from "../pace";
import { NO_BYTES } from "../transports/port";
import { encodeLabel } from "./encode";
import { DROP_HALF } from "./status";
import { SETTLE_MS, Trail } from "./trail";
import { Watch } from "./watch";

const POLL_MS = 200;

export function zpl(link: Link): Dialect {
  const watch = new Watch(link);
  return {
    ifMute: { recovery: Buffer.from(DROP_HALF) },
    async ask() {
      if (link.clock.now() - link.heardAt > TIMING.rest) watch.forget();
      return (await watch.look())?.said ?? null;
    },
    converse: (run) => converse(run, link, watch),
  };
}

/** One label at a time, so that the queue and the counter speak of that one. */
function converse(run: PrintRun, link: Link, watch: Watch): Conversation {
  const { clock } = link;
  const pace = new Pace(clock, POLL_MS);
  let restMs = run.afterDoubt ? SETTLE_MS : 0;
  if (run.afterDoubt) watch.unaccountedAt = clock.now();

  async function ready(): Promise<RunOutcome | null> {
    for (let [restingSince, halfSince] = [clock.now(), clock.now()]; !run.stopRequested();) {
      const look = await watch.look();
      const status = link.statusFrom(look?.said ?? null);
      const [[fault], now] = [status.faults, clock.now()];
      run.onStatus(status);
      if (fault) return { end: "blocked", fault };
      if (status.modelId && status.modelId !== run.modelId) break;
      if (watch.restingLooks === 0) restingSince = now;
      if (watch.restingLooks > 1 && now - restingSince >= restMs) {
        restMs = 0;
        return null;
      }
      // Nobody is going to finish it, and the next format would run into it.
      if (look?.queue !== "half") halfSince = now;
      else if (now - halfSince > SETTLE_MS) await link.tell(Buffer.from(DROP_HALF));
      if (watch.restingLooks !== 1) await clock.wait(POLL_MS);
    }
    return { end: "stopped" };
  }

  async function follow({ printMs }: Page): Promise<Fate> {
    const trail = new Trail(link, watch.countBefore, printMs, watch.last?.queue !== undefined);
    pace.begin(printMs);
    for (let lostAt: number | undefined; ;) {
      if (!link.isOpen) trail.broke();
      const look = await link
        .open()
        .then(() => watch.look(patienceFor(printMs)))
        .catch(() => link.close().then(() => undefined));
      if (look === undefined) {
        const isFirst = lostAt === undefined;
        lostAt ??= clock.now();
        if (clock.now() - lostAt > TIMING.rest)
          return trail.heldBy ? { end: "held", fault: "printer_offline" } : LOST;
        if (!isFirst) run.onStatus({ ...unreportedStatus("printer_offline"), learnt: link.learnt });
        await clock.wait(isFirst ? 0 : TROUBLE_POLL_MS);
        continue;
      }
      lostAt = undefined;
      const status = link.statusFrom(look?.said ?? null);
      const fate = trail.judge(look, status.faults[0]);
      run.onStatus({ ...status, learnt: link.learnt });
      if (fate === "half")
        return (await link.tell(Buffer.from(DROP_HALF)))
          ? { end: "blocked", fault: "printer_offline" }
          : LOST;
      if (fate && !("confirmed" in fate && fate.confirmed)) watch.unaccountedAt = clock.now();
      if (fate) return fate;

      // A label that waits for the last one to be taken is held too, although nothing is wrong.
      const isHeld = trail.heldBy !== undefined || (look?.queue === "peeling" && run.stopRequested());
      if (isHeld && !(await run.onHeld())) return { end: "held", fault: trail.heldBy ?? "printer_busy" };
      await (isHeld ? clock.wait(TROUBLE_POLL_MS) : pace.pause());
    }
  }

  return { encode: (label, index) => encodeLabel(label, run, index), ready, follow, closing: () => NO_BYTES };
}
