import { z } from "zod";
import { type Content, labelDocument } from "@/label/document";
import { JobState } from "@/server/core/database/generated/enums";
import { HubError } from "@/server/core/errors";
import { givenTime, id, pageOf, type Paging, paging, parseTime } from "@/server/core/schemas";
import type { Caller } from "@/server/identity/caller/caller";
import { requireDisclosed } from "@/server/identity/caller/secrecy";
import type { Identity } from "@/server/identity/identity";
import { facesWith } from "../fonts/faces";
import { isUnderWay, OPEN_STATES, PRINT_ORDER } from "../job-states";
import { type PrinterAction, printerFor, requireAccess, visiblePrinterIds } from "../printers/find";
import { readLargeFile } from "../job-files";
import { searchJobs } from "./search";
import { type JobView, type JobWithNames, toJob, WITH_NAMES } from "./view";

export async function jobFor(
  hub: Identity,
  caller: Caller,
  id: string,
  action: PrinterAction,
): Promise<JobWithNames> {
  const row = await hub.db.job.findUnique({
    where: { id, organizationId: caller.organizationId },
    include: WITH_NAMES,
  });
  if (!row) throw new HubError("not_found", "There is no such job.");
  await requireAccess(hub, caller, row.printer, action);
  return row;
}

/** For whatever shows or repeats what a job printed. */
export async function disclosedJob(hub: Identity, caller: Caller, id: string): Promise<JobWithNames> {
  const job = await jobFor(hub, caller, id, "view");
  requireDisclosed(job, caller);
  return job;
}

export function noLongerKept(): HubError {
  return new HubError("not_found", "The job's label data is no longer kept. Send it anew.");
}

export async function documentOf(hub: Identity, jobId: string): Promise<Content["document"]> {
  const row = await hub.db.jobContent.findUnique({ where: { jobId }, select: { document: true } });
  if (!row) throw noLongerKept();
  return labelDocument.parse(row.document);
}

export async function contentOf(hub: Identity, jobId: string): Promise<Content> {
  const row = await hub.db.jobContent.findUnique({
    where: { jobId },
    include: { fonts: true, largeFile: true },
  });
  if (!row) throw noLongerKept();
  const file = row.largeFile ? await readLargeFile(hub, row.largeFile.id) : row.file;
  if (row.largeFile && !file) throw noLongerKept();
  const fonts = await facesWith(
    hub,
    row.fonts.map(({ fontId }) => fontId),
  );
  return { document: labelDocument.parse(row.document), file, fonts };
}

export const jobFilter = z.strictObject({
  q: z.string().trim().max(200).optional().describe("Any part of the title or of a value, in any case."),
  state: z.enum(JobState).optional(),
  printer_id: id.optional(),
  api_key_id: id.optional(),
  user_id: id.optional(),
  since: givenTime.optional(),
  until: givenTime.optional().describe("The first moment that is left out."),
});

export const jobPage = jobFilter.extend(paging(50));

export async function listJobs(
  hub: Identity,
  caller: Caller,
  filter: z.infer<typeof jobPage>,
): Promise<JobView[]> {
  const { q: text, state, printer_id, since, until, before, limit } = filter;
  const printerIds = printer_id
    ? [(await printerFor(hub, caller, printer_id, "view")).id]
    : await visiblePrinterIds(hub, caller);
  const { organizationId } = caller;
  const where = {
    printerId: printerIds ? { in: printerIds } : undefined,
    state,
    apiKeyId: filter.api_key_id,
    userId: filter.user_id,
    createdAt: { gte: since && parseTime(since), lt: until && parseTime(until) },
  };
  const rows = await (text
    ? searchJobs(hub, { organizationId, text, where, before, limit })
    : hub.db.job.findMany({
        where: { ...where, organizationId, id: { lt: before } },
        include: WITH_NAMES,
        orderBy: { id: "desc" },
        take: limit,
      }));
  return rows.map((row) => toJob(row, caller));
}

export async function queueOf(
  hub: Identity,
  caller: Caller,
  { id, ...page }: Paging & { id: string },
): Promise<JobView[]> {
  const printer = await printerFor(hub, caller, id, "view");
  const rows = await hub.db.job.findMany({
    where: { printerId: printer.id, state: { in: OPEN_STATES } },
    include: WITH_NAMES,
    orderBy: PRINT_ORDER,
  });
  rows.sort((a, b) => Number(isUnderWay(b)) - Number(isUnderWay(a)));
  return pageOf(rows, page).map((row) => toJob(row, caller));
}
