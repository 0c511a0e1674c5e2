import { setImmediate as yieldToOthers } from "node:timers/promises";
import { labelDocument } from "@/label/document";
import { change } from "@/server/core/database/change";
import type { Prisma } from "@/server/core/database/generated/client";
import type { Identity } from "@/server/identity/identity";
import { fold, foldedText } from "../job-text";
import { type JobWithNames, WITH_NAMES } from "./view";

// Both are few enough that printing does not wait long for the database.
const SEARCHED_AT_ONCE = 20_000;
const READ_AT_ONCE = 100;

/** Gives the next jobs from before there was a search their text, newest first. Answers with the new mark. */
function readOlderJobs(hub: Identity, organizationId: string): Promise<string | null> {
  return change(hub, async ({ db }) => {
    const where = { id: organizationId };
    const mark = (await db.organization.findUniqueOrThrow({ where })).unreadBefore;
    if (mark === null) return null;
    const jobs = await db.job.findMany({
      where: { organizationId, id: { lt: mark }, title: { not: null } },
      select: {
        id: true,
        title: true,
        content: { select: { document: true } },
        text: { select: { jobId: true } },
      },
      orderBy: { id: "desc" },
      take: READ_AT_ONCE,
    });
    const data = [];
    for (const { id: jobId, title, content } of jobs.filter(({ text }) => !text)) {
      const document = labelDocument.safeParse(content?.document).data;
      data.push({ jobId, organizationId, folded: await foldedText(title ?? "", document) });
    }
    await db.jobText.createMany({ data });
    const unreadBefore = jobs[READ_AT_ONCE - 1]?.id ?? null;
    await db.organization.update({ where, data: { unreadBefore } });
    return unreadBefore;
  });
}

/** One step of the work that follows an upgrade. False once there is no more. */
export async function catchUpOnJobs(hub: Identity): Promise<boolean> {
  const behind = await hub.db.organization.findFirst({ where: { unreadBefore: { not: null } } });
  if (behind) await readOlderJobs(hub, behind.id);
  return behind !== null;
}

interface Search {
  organizationId: string;
  text: string;
  where: Prisma.JobWhereInput;
  before?: string;
  limit: number;
}

/** Goes back a stretch of jobs at a time until it has enough. Where it meets jobs without a text, it reads them first. */
export async function searchJobs(
  hub: Identity,
  { organizationId, text, where, before, limit }: Search,
): Promise<JobWithNames[]> {
  const found: JobWithNames[] = [];
  const newestFirst = { orderBy: { jobId: "desc" } } as const;
  let mark = (await hub.db.organization.findUniqueOrThrow({ where: { id: organizationId } })).unreadBefore;
  for (let end = before; ; await yieldToOthers()) {
    const last = await hub.db.jobText.findFirst({
      where: { organizationId, jobId: { gte: mark ?? undefined, lt: end } },
      select: { jobId: true },
      skip: SEARCHED_AT_ONCE - 1,
      ...newestFirst,
    });
    const stretch = { gte: last?.jobId ?? mark ?? undefined, lt: end };
    const rows = await hub.db.jobText.findMany({
      // The stretch is named for both tables, since the database may begin with either.
      where: {
        organizationId,
        jobId: stretch,
        folded: { contains: fold(text) },
        job: { ...where, id: stretch },
      },
      select: { job: { include: WITH_NAMES } },
      take: limit - found.length,
      ...newestFirst,
    });
    found.push(...rows.map(({ job }) => job));
    if (found.length === limit || stretch.gte === undefined) return found;
    if (end === undefined || stretch.gte < end) end = stretch.gte;
    if (!last) mark = await readOlderJobs(hub, organizationId);
  }
}
