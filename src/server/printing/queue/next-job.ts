import { change } from "@/server/core/database/change";
import type { Job, Printer } from "@/server/core/database/generated/client";
import type { Identity } from "@/server/identity/identity";
import { moveJob, PRINT_ORDER } from "../job-states";
import { mismatchOf } from "../orders/target";
import { loadedMedia } from "../printers/status";

/** The roll that a job has to wait for. A batch that has begun stays on its roll. */
function rollOf(job: Pick<Job, "expectedMedia" | "media" | "labelsPrinted">): string | null {
  return job.expectedMedia ?? (job.labelsPrinted > 0 ? job.media : null);
}

/** Sets aside the jobs that need another roll, brings back those whose roll is loaded, and picks the first. */
export async function nextJob(hub: Identity, printer: Printer): Promise<Job | null> {
  const printerId = printer.id;
  const particular = await hub.db.job.findMany({
    where: {
      printerId,
      state: { in: ["queued", "paused"] },
      OR: [{ state: "paused" }, { expectedMedia: { not: null } }, { labelsPrinted: { gt: 0 } }],
    },
    select: { id: true, state: true, expectedMedia: true, media: true, labelsPrinted: true },
  });
  for (const job of loadedMedia(printer) ? particular : []) {
    const mismatch = mismatchOf(printer, rollOf(job));
    if (mismatch && job.state === "queued") {
      await change(hub, (tx) =>
        moveJob(tx, job, "paused", { errorCode: mismatch.code, errorMessage: mismatch.message }),
      );
    } else if (!mismatch && job.state === "paused") {
      await change(hub, (tx) => moveJob(tx, job, "queued"));
    }
  }
  const next = await hub.db.job.findFirst({ where: { printerId, state: "queued" }, orderBy: PRINT_ORDER });
  // One that came in since the look above gets its turn after the next.
  return next && !mismatchOf(printer, rollOf(next)) ? next : null;
}
