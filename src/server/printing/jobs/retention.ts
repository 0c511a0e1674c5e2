import { change } from "@/server/core/database/change";
import type { JobState } from "@/server/core/database/generated/enums";
import { inDays } from "@/server/core/schemas";
import type { Identity } from "@/server/identity/identity";
import { settingsOf } from "@/server/identity/policy";
import { sweepForsakenFiles } from "../job-files";

/** An interrupted job is not among them: somebody has yet to look at it. */
const FINISHED: JobState[] = ["done", "failed", "cancelled"];
/** Few enough that printing does not wait long for the database. */
const JOBS_AT_ONCE = 20;

/** Removes what finished jobs printed. Who printed how much, where and when stays. */
export async function sweepLabelData(hub: Identity): Promise<void> {
  await sweepForsakenFiles(hub);
  for (const { id: organizationId } of await hub.db.organization.findMany({ select: { id: true } })) {
    const days = (await settingsOf(hub.db, organizationId)).retention.label_data_days;
    if (days === null) continue;
    const due = {
      organizationId,
      state: { in: FINISHED },
      finishedAt: { lte: inDays(-days) },
      title: { not: null },
    };
    for (let after = ""; ;) {
      const found = await hub.db.job.findMany({
        where: { ...due, id: { gt: after } },
        select: { id: true },
        orderBy: { id: "asc" },
        take: JOBS_AT_ONCE,
      });
      const last = found.at(-1);
      if (!last) break;
      after = last.id;
      await change(hub, async ({ db }) => {
        // A job may have been resumed since. An error message can quote a label.
        const cleared = await db.job.updateManyAndReturn({
          where: { ...due, id: { in: found.map(({ id }) => id) } },
          data: { title: null, errorMessage: null },
          select: { id: true },
        });
        const where = { jobId: { in: cleared.map(({ id }) => id) } };
        await db.jobContent.deleteMany({ where });
        await db.jobText.deleteMany({ where });
      });
    }
  }
}
