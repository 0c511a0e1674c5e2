import { Counter, Gauge, Registry } from "prom-client";
import { DEFAULT_ORGANIZATION } from "@/server/core/audit/actor";
import { listedPrinters } from "@/server/identity/caller/reach";
import { OPEN_STATES } from "@/server/printing/job-states";
import { printersFor } from "@/server/printing/printers/find";
import { holdUp } from "@/server/printing/printers/status";
import { guarded } from "../door/guard";

const ENDINGS = ["done", "failed", "cancelled", "interrupted"];

/** A caller gets the printers that it may see. The counts of the whole process are for the hub's own organization. */
export const scrape = guarded("metrics:read", async ({ hub, caller }) => {
  const printers = await printersFor(hub, caller, "view");
  const printerId = { in: printers.map(({ id }) => id) };
  const open = await hub.db.job.groupBy({
    by: ["printerId"],
    where: { printerId, state: { in: OPEN_STATES } },
    _count: true,
  });
  const used = await hub.db.printerUsage.groupBy({
    by: ["printerId"],
    where: { printerId },
    _sum: { labels: true },
  });

  const registry = new Registry();
  const about = (name: string, help: string, ...more: string[]) => ({
    name: `label_hub_${name}`,
    help,
    labelNames: ["printer", ...more],
    registers: [registry],
  });
  const jobs = new Counter(
    about("jobs_total", "Jobs that ended in this instance since it started.", "state"),
  );
  const labels = new Counter(about("labels_total", "Labels printed, by all instances."));
  const depth = new Gauge(about("queue_depth", "Jobs that are waiting or printing."));
  const ready = new Gauge(about("printer_ready", "1 if the printer takes jobs."));
  const state = new Gauge(
    about("printer_state", "1 for the printer's state: ready, or what holds it up.", "state"),
  );
  for (const row of printers) {
    const printer = row.slug ?? row.id;
    const held = holdUp(row);
    for (const ending of ENDINGS)
      jobs.inc({ printer, state: ending }, hub.metrics.endedJobs.get(row.id)?.get(ending) ?? 0);
    labels.inc({ printer }, used.find((one) => one.printerId === row.id)?._sum.labels ?? 0);
    depth.set({ printer }, open.find((one) => one.printerId === row.id)?._count ?? 0);
    ready.set({ printer }, Number(!held));
    state.set({ printer, state: held?.code ?? "ready" }, 1);
  }
  const seesAll = caller.organizationId === DEFAULT_ORGANIZATION && listedPrinters(caller).length === 0;
  const text = (await registry.metrics()) + (seesAll ? `\n${await hub.metrics.hubWide()}` : "");
  return new Response(text, { headers: { "Content-Type": registry.contentType } });
});
