import { z } from "zod";
import type { JobState } from "@/server/core/database/generated/enums";
import { HubError } from "@/server/core/errors";
import { time } from "@/server/core/schemas";
import type { Caller } from "@/server/identity/caller/caller";
import type { Identity } from "@/server/identity/identity";
import { OPEN_STATES } from "../job-states";
import { requireAccess } from "../printers/find";
import { job, toJob, WITH_NAMES } from "./view";

export const batch = z.object({
  id: z.string(),
  printer_id: z.string(),
  created_by: z.string(),
  created_at: time,
  jobs: z.array(job).describe("In the order of the items."),
  summary: z.object({
    total: z.int(),
    queued: z.int().describe("Paused jobs too."),
    printing: z.int(),
    done: z.int(),
    failed: z.int().describe("Interrupted jobs too."),
    cancelled: z.int(),
    all_terminal: z.boolean(),
  }),
});

export async function batchFor(hub: Identity, caller: Caller, id: string): Promise<z.infer<typeof batch>> {
  const rows = await hub.db.job.findMany({
    where: { batchId: id, organizationId: caller.organizationId },
    include: WITH_NAMES,
    orderBy: { id: "asc" },
  });
  if (!rows[0]) throw new HubError("not_found", "There is no such batch.");
  await requireAccess(hub, caller, rows[0].printer, "view");
  const { printer_id, sent_by, created_at } = toJob(rows[0], caller);
  const count = (...states: JobState[]): number => rows.filter(({ state }) => states.includes(state)).length;
  return {
    id,
    printer_id,
    created_by: sent_by,
    created_at,
    jobs: rows.map((row) => toJob(row, caller)),
    summary: {
      total: rows.length,
      queued: count("queued", "paused"),
      printing: count("printing"),
      done: count("done"),
      failed: count("failed", "interrupted"),
      cancelled: count("cancelled"),
      all_terminal: count(...OPEN_STATES) === 0,
    },
  };
}
