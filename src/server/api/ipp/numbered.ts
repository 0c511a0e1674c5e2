import { change, type Change } from "@/server/core/database/change";
import type { Printer, Prisma } from "@/server/core/database/generated/client";
import type { JobState } from "@/server/core/database/generated/enums";
import { HubError } from "@/server/core/errors";
import type { Caller } from "@/server/identity/caller/caller";
import { OPEN_STATES } from "@/server/printing/job-states";
import { holdUp } from "@/server/printing/printers/status";
import type { Printing } from "@/server/printing/printing";
import { WAIT_SECONDS } from "./describe";
import { IppError, Status } from "./status";
import type { Ticket } from "./ticket";
import * as v from "./values";

// IPP numbers a job before its document comes. Once that has come, the hub's own job has the say.

const WITH_JOB = { job: { include: { printer: true } } } as const;
const MAX_WITHOUT_DOCUMENT = 100;
const KEPT_SECONDS = 3600;
const NOT_COMPLETED: JobState[] = [...OPEN_STATES, "interrupted"];

export type Numbered = Prisma.IppJobGetPayload<{ include: typeof WITH_JOB }>;

const STATES: Record<JobState, [number, string]> = {
  queued: [3, "none"],
  paused: [4, "resources-are-not-ready"],
  printing: [5, "job-printing"],
  interrupted: [6, "printer-stopped"],
  cancelled: [7, "job-canceled-by-user"],
  failed: [8, "aborted-by-system"],
  done: [9, "job-completed-successfully"],
};

const ago = (seconds: number): Date => new Date(Date.now() - seconds * 1000);
const awaited = () => ({ jobId: null, ending: null, createdAt: { gt: ago(WAIT_SECONDS) } });

export function stateOf({ job, ending, createdAt }: Numbered): JobState {
  return job?.state ?? ending ?? (createdAt > ago(WAIT_SECONDS) ? "queued" : "failed");
}

/** A key sees what it sent. It sees the jobs of others as it would in the API, unless it only stands in for an address. */
function visibleTo(caller: Caller, printer: Printer, onlyOwn = false): Prisma.IppJobWhereInput {
  const seesAll = !onlyOwn && caller.permissions.has("jobs:read") && caller.credential.type !== "binding";
  return {
    printerId: printer.id,
    OR: [{ keyId: caller.id }, ...(seesAll ? [{ job: { printerId: printer.id } }] : [])],
  };
}

export async function findNumbered(
  hub: Printing,
  caller: Caller,
  printer: Printer,
  number: number,
  onlyOwn = false,
): Promise<Numbered> {
  const row = await hub.db.ippJob.findFirst({
    where: { ...visibleTo(caller, printer, onlyOwn), number },
    include: WITH_JOB,
  });
  if (!row) throw new HubError("not_found", "There is no such job.");
  return row;
}

export function listNumbered(
  hub: Printing,
  caller: Caller,
  printer: Printer,
  { which, onlyOwn, numbers, limit }: { which: string; onlyOwn: boolean; numbers: number[]; limit?: number },
): Promise<Numbered[]> {
  const open: Prisma.IppJobWhereInput = { OR: [awaited(), { job: { state: { in: NOT_COMPLETED } } }] };
  const ended: Prisma.IppJobWhereInput = {
    OR: [
      { jobId: null, NOT: awaited() },
      { ending: { not: null } },
      { job: { state: { notIn: NOT_COMPLETED } } },
    ],
  };
  const chosen =
    numbers.length > 0
      ? { number: { in: numbers } }
      : which === "all"
        ? {}
        : which === "completed"
          ? ended
          : open;
  return hub.db.ippJob.findMany({
    where: { AND: [visibleTo(caller, printer, onlyOwn), chosen] },
    include: WITH_JOB,
    orderBy: { number: which === "not-completed" ? "asc" : "desc" },
    take: limit,
  });
}

export function createNumbered(
  hub: Printing,
  caller: Caller,
  printer: Printer,
  ticket: Ticket,
): Promise<number> {
  return change(hub, async ({ db }) => {
    await db.ippJob.deleteMany({ where: { jobId: null, createdAt: { lt: ago(KEPT_SECONDS) } } });
    const recent = await db.ippJob.count({
      where: { jobId: null, keyId: caller.id, createdAt: { gt: ago(WAIT_SECONDS) } },
    });
    if (recent >= MAX_WITHOUT_DOCUMENT)
      throw new HubError(
        "queue_full",
        "Too many of this key's jobs have no document. Try again in a few minutes.",
      );
    return (await db.ippJob.create({ data: { printerId: printer.id, keyId: caller.id, ticket } })).number;
  });
}

/** In the job's transaction, so that neither a cancellation nor a second sending can slip between. */
export async function attach({ db }: Change, number: number, jobId: string): Promise<void> {
  const { count } = await db.ippJob.updateMany({
    where: { number, jobId: null, ending: null },
    data: { jobId, ticket: {} },
  });
  if (count === 0)
    throw new IppError(Status.jobCancelled, "The job was cancelled, or has its document already.");
}

/** False if its document has come meanwhile, or it has ended. */
export async function endUnsent(
  hub: Printing,
  number: number,
  ending: "cancelled" | "failed",
  message?: string,
): Promise<boolean> {
  const data = { ending, message, endedAt: new Date(), ticket: {} };
  return (
    (
      await change(hub, ({ db }) =>
        db.ippJob.updateMany({ where: { number, jobId: null, ending: null }, data }),
      )
    ).count > 0
  );
}

export function jobAttributes(row: Numbered, printerUri: string, caller: Caller): Record<string, v.Listing> {
  const { job, number, createdAt } = row;
  const own = stateOf(row);
  const [state, reason] = STATES[own];
  const held = job?.state === "queued" ? holdUp(job.printer) : null;
  const special =
    (!job && own === "queued" && "job-incoming") ||
    (held && "printer-stopped") ||
    (job?.cancelRequested && "processing-to-stop-point");
  const overdue = !job && own === "failed" ? "No document came." : "";
  const [started, ended] = [
    job?.startedAt ?? null,
    NOT_COMPLETED.includes(own) ? null : (job?.finishedAt ?? row.endedAt ?? createdAt),
  ];
  return {
    "job-description": {
      "job-id": v.integer(number),
      "job-uri": v.uri(`${printerUri}/jobs/${number}`),
      "job-printer-uri": v.uri(printerUri),
      "job-name": v.name(job?.title ?? `Job ${number}`, 255),
      "job-originating-user-name": v.name(job?.sentBy ?? caller.name, 255),
      "job-state": v.enumerated(state),
      "job-state-reasons": v.keyword(special || reason),
      "job-state-message": v.text(held?.message ?? job?.errorMessage ?? row.message ?? overdue, 1023),
      "job-impressions": job ? v.integer(job.labelCount) : v.noValue,
      "job-impressions-completed": v.integer(job?.labelsPrinted ?? 0),
      "job-media-sheets-completed": v.integer(job?.labelsPrinted ?? 0),
      "job-printer-up-time": v.seconds(new Date()),
      "time-at-creation": v.seconds(createdAt),
      "time-at-processing": v.seconds(started),
      "time-at-completed": v.seconds(ended),
      "date-time-at-creation": v.dateTime(createdAt),
      "date-time-at-processing": v.dateTime(started),
      "date-time-at-completed": v.dateTime(ended),
    },
  };
}
