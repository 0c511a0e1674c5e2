import type { Content } from "@/label/document";
import { takingTurns } from "@/label/turns";
import { signatureOf } from "@/server/core/audit/actor";
import type { Change } from "@/server/core/database/change";
import type { Job, Printer } from "@/server/core/database/generated/client";
import { newId } from "@/server/core/database/ids";
import { insertRows } from "@/server/core/database/insert";
import type { Tables } from "@/server/core/database/open";
import { HubError } from "@/server/core/errors";
import type { Caller } from "@/server/identity/caller/caller";
import type { Identity } from "@/server/identity/identity";
import { announceState } from "../job-states";
import { describing } from "../job-text";
import { numbered, requireFonts } from "../templates/stamp";
import type { Checked } from "./check";
import type { Fingerprint } from "./idempotency";

interface JobRows {
  job: Partial<Job>;
  folded: string;
  content: Content;
}

/** All that can be made before the transaction, which others wait for. The first job carries the fingerprint. */
export async function rowsFor(
  caller: Caller,
  all: Checked[],
  batchId: string | null,
  fingerprint: Fingerprint,
): Promise<JobRows[]> {
  const [rows, turn] = [new Array<JobRows>(), takingTurns()];
  for (const { order, printer, surface, mismatch, labelCount } of all) {
    const { folded, ...described } = await describing(order.content.document);
    const job: JobRows["job"] = {
      ...(rows.length === 0 && fingerprint),
      ...described,
      batchId,
      organizationId: caller.organizationId,
      printerId: printer.id,
      state: mismatch ? "paused" : "queued",
      errorCode: mismatch?.code ?? null,
      errorMessage: mismatch?.message,
      priority: order.priority,
      templateKey: order.templateKey,
      options: order.options,
      model: surface?.modelId,
      media: surface?.id,
      expectedMedia: order.media,
      labelCount,
      apiKeyId: caller.key?.id,
      userId: caller.userId,
      sentBy: signatureOf(caller),
      sourceIp: caller.sourceIp,
      retryOf: order.retryOf,
    };
    rows.push({ job, folded, content: order.content });
    await turn();
  }
  return rows;
}

/** An earlier job may have taken the serial numbers that the title and the search text were made with. */
async function withSerials(db: Tables, organizationId: string, rows: JobRows): Promise<JobRows> {
  const document = await numbered(db, organizationId, rows.content);
  if (!document) return rows;
  const { folded, title } = await describing(document);
  return { job: { ...rows.job, title }, folded, content: { ...rows.content, document } };
}

/** Answers the first job. Ids are made here, so that they sort as the transactions do. */
export async function storeJobs(
  { dialect }: Identity,
  tx: Change,
  { organizationId }: Caller,
  all: JobRows[],
): Promise<Job> {
  const [{ db }, now] = [tx, new Date()];
  const rows = [];
  for (const row of all) rows.push({ ...(await withSerials(db, organizationId, row)), jobId: newId() });
  const jobs = rows.map(({ job, jobId }) => ({ ...job, id: jobId, createdAt: now, updatedAt: now }));
  const texts = rows.map(({ jobId, folded }) => ({ jobId, organizationId, folded }));
  const fonts = rows.flatMap(({ jobId, content }) =>
    (content.fonts ?? []).map(({ id }) => ({ jobId, fontId: id })),
  );
  await requireFonts(
    db,
    fonts.map(({ fontId }) => fontId),
  );
  const contents = rows.map(({ jobId, content }) => ({ jobId, document: content.document }));

  await insertRows(db, dialect, "Job", jobs);
  await insertRows(db, dialect, "JobText", texts);
  await insertRows(db, dialect, "JobContent", contents);
  await insertRows(db, dialect, "JobFont", fonts);
  const first = await db.job.findUniqueOrThrow({ where: { id: jobs[0]?.id } });
  for (const job of jobs) await announceState(tx, { ...first, ...job }, null);
  return first;
}

export async function requireRoom(hub: Identity, tx: Change, { id, name }: Printer, jobs = 1): Promise<void> {
  if (!(await tx.db.printer.findFirst({ where: { id, removedAt: null }, select: { id: true } }))) {
    throw new HubError("printer_not_found", `${name} has been removed.`);
  }
  const limit = hub.settings.MAX_WAITING_JOBS;
  const waiting = await tx.db.job.count({ where: { printerId: id, state: { in: ["queued", "paused"] } } });
  if (waiting + jobs > limit) {
    const message = `${waiting} jobs are already waiting for ${name}, and the limit is ${limit}. See to the printer, or clear its queue.`;
    throw new HubError("queue_full", message, { limit, retry_after_seconds: 30 });
  }
}
