import { audit } from "@/server/core/audit/record";
import { change } from "@/server/core/database/change";
import type { Printer } from "@/server/core/database/generated/client";
import { HubError, isHubError, toHubError } from "@/server/core/errors";
import { oneLine } from "@/server/core/schemas";
import type { Caller } from "@/server/identity/caller/caller";
import { requirePermissions } from "@/server/identity/caller/reach";
import { permit } from "@/server/identity/limits";
import { cancelJob } from "@/server/printing/jobs/control";
import { dialogOrder } from "@/server/printing/orders/from-pages";
import { failedJob } from "@/server/printing/orders/refused";
import { submit } from "@/server/printing/orders/submit";
import { requireAccess } from "@/server/printing/printers/find";
import type { Printing } from "@/server/printing/printing";
import { receiving } from "../sockets/receive";
import { type Attributes, GroupTag, type Message } from "./codec";
import {
  attach,
  createNumbered,
  endUnsent,
  findNumbered,
  jobAttributes,
  listNumbered,
  type Numbered,
  stateOf,
} from "./numbered";
import { IppError, Operation, Status } from "./status";
import { checkFormat, documentOf, nameIn, ticket as storedTicket, type Ticket, ticketOf } from "./ticket";
import { isTrue, numbersIn, requestedOf, stringsIn } from "./values";

const MAX_LISTED = 500;
const RECEIPT = ["job-id", "job-uri", "job-state", "job-state-reasons", "job-state-message"];

export interface Call {
  hub: Printing;
  caller: Caller;
  /** Asks again who is calling, since a document may take long to come. */
  recheck(): Promise<Caller>;
  printer: Printer;
  printerUri: string;
  operation: Attributes;
  job: Attributes;
  /** From `job-id` or `job-uri`. */
  number?: number;
  document: AsyncIterable<Uint8Array>;
}

type Groups = Message["groups"];

function groupOf({ printerUri, caller }: Call, row: Numbered, asked: string[]): Groups[number] {
  return { tag: GroupTag.job, attributes: requestedOf(jobAttributes(row, printerUri, caller), asked) };
}

function askedOr({ operation }: Call, ...usual: string[]): string[] {
  return operation.has("requested-attributes") ? stringsIn(operation, "requested-attributes") : usual;
}

function named({ hub, caller, printer, number }: Call, onlyOwn = false): Promise<Numbered> {
  if (number === undefined) throw new IppError(Status.badRequest, "The request names no job.");
  return findNumbered(hub, caller, printer, number, onlyOwn);
}

async function receipt(call: Call, number: number, ignored?: Attributes): Promise<Groups> {
  return [...ignoring(ignored), groupOf(call, await named({ ...call, number }), RECEIPT)];
}

function ignoring(attributes?: Attributes): Groups {
  return attributes?.size ? [{ tag: GroupTag.unsupported, attributes }] : [];
}

/** Only a document counts as a print request, though a dialog takes three calls to send one. */
async function requirePrinting({ hub, caller, printer }: Call, cost: 0 | 1): Promise<void> {
  await permit(hub, caller, ["labels:print"], cost);
  await requireAccess(hub, caller, printer, "print");
}

async function validated(call: Call, cost: 0 | 1): Promise<ReturnType<typeof ticketOf>> {
  await requirePrinting(call, cost);
  checkFormat(call.operation);
  return ticketOf(call.operation, call.job);
}

function print(call: Call, ticket: Ticket, alongside: Parameters<typeof submit>[3]): Promise<unknown> {
  const { hub, operation, printer } = call;
  return receiving(call.document, async (sent) => {
    const upload = { bytes: await documentOf(operation, sent), name: ticket.name ?? nameIn(operation) };
    const order = await dialogOrder(printer, upload, ticket);
    const caller = await call.recheck();
    requirePermissions(caller, "labels:print");
    return submit(hub, caller, order, alongside);
  });
}

async function printJob(call: Call): Promise<Groups> {
  const { ticket, ignored } = await validated(call, 1);
  let number = 0;
  await print(call, ticket, async ({ db }, { id: jobId }) => {
    ({ number } = await db.ippJob.create({
      data: { printerId: call.printer.id, keyId: call.caller.id, ticket: {}, jobId },
    }));
  });
  return receipt(call, number, ignored);
}

async function createJob(call: Call): Promise<Groups> {
  const { ticket, ignored } = await validated(call, 0);
  return receipt(call, await createNumbered(call.hub, call.caller, call.printer, ticket), ignored);
}

async function sendDocument(call: Call): Promise<Groups> {
  if (!call.operation.has("last-document"))
    throw new IppError(Status.badRequest, "last-document is required.");
  const row = await named(call, true);
  if (row.job) {
    // A client may close the job by sending nothing as its last document.
    for await (const chunk of call.document)
      if (chunk.length > 0) throw new IppError(Status.oneDocumentOnly, "A job takes one document.");
    return receipt(call, row.number);
  }
  if (stateOf(row) !== "queued")
    throw new IppError(Status.jobCancelled, "The job was cancelled, or its document came too late.");
  const [{ hub, caller, printer }, ticket] = [call, storedTicket.parse(row.ticket)];
  try {
    await requirePrinting(call, 1);
    checkFormat(call.operation);
    await print(call, ticket, (tx, { id }) => attach(tx, row.number, id));
  } catch (thrown) {
    const error = thrown instanceof IppError ? thrown : toHubError(thrown);
    await endUnsent(hub, row.number, "failed", error.message);
    // CUPS calls such a job completed and shows no reason, so the refusal is kept where its sender will look.
    if (isHubError(error) && [413, 422].includes(error.status))
      await failedJob(hub, caller, error, async () => ({
        title: ticket.name ?? "Document",
        printer: printer.id,
      }));
    throw thrown;
  }
  return receipt(call, row.number);
}

async function cancel(call: Call, { number, jobId }: Numbered): Promise<void> {
  const { hub, caller } = call;
  if (!jobId && (await endUnsent(hub, number, "cancelled"))) return;
  const { job, keyId } = await named({ ...call, number });
  if (!job) throw new HubError("invalid_state", "The job has ended already.");
  // A dialog shows a job as cancelled whatever the answer, so a key may always take back what it sent.
  await permit(hub, caller, keyId === caller.id ? [] : ["jobs:write"]);
  await cancelJob(hub, caller, job.id);
}

async function cancelMyJobs(call: Call): Promise<Groups> {
  const numbers = numbersIn(call.operation, "job-ids").slice(0, MAX_LISTED);
  const rows = await listNumbered(call.hub, call.caller, call.printer, {
    which: "not-completed",
    onlyOwn: true,
    numbers,
  });
  // The last first, or each would start to print as the one before it went.
  for (const row of rows.reverse()) {
    await cancel(call, row).catch((error: unknown) => {
      if (!isHubError(error) || error.code !== "invalid_state") throw error;
    });
  }
  return [];
}

async function getJobs(call: Call): Promise<Groups> {
  const { hub, caller, printer, operation } = call;
  const [which = "not-completed"] = stringsIn(operation, "which-jobs");
  if (!["completed", "not-completed", "all"].includes(which))
    throw new IppError(Status.attributesNotSupported, "which-jobs must be completed, not-completed or all.");
  const [limit = MAX_LISTED] = numbersIn(operation, "limit");
  const rows = await listNumbered(hub, caller, printer, {
    which,
    onlyOwn: isTrue(operation, "my-jobs"),
    numbers: numbersIn(operation, "job-ids").slice(0, MAX_LISTED),
    limit: Math.max(1, Math.min(limit, MAX_LISTED)),
  });
  return rows.map((row) => groupOf(call, row, askedOr(call, "job-id", "job-uri")));
}

/** A label printer has no lamp to flash and no display. The audit log is where its message shows. */
async function identifyPrinter(call: Call): Promise<Groups> {
  await requirePrinting(call, 1);
  const [message] = stringsIn(call.operation, "message").map((given) => oneLine(given, 127));
  await change(call.hub, (tx) => audit(tx, call.caller, "printer.identified", call.printer, { message }));
  return [];
}

/** All but Get-Printer-Attributes, which needs no caller. */
export const OPERATIONS: Partial<Record<number, (call: Call) => Promise<Groups>>> = {
  [Operation.printJob]: printJob,
  [Operation.validateJob]: async (call) => ignoring((await validated(call, 0)).ignored),
  [Operation.createJob]: createJob,
  [Operation.sendDocument]: sendDocument,
  [Operation.cancelJob]: async (call) => (await cancel(call, await named(call)), []),
  [Operation.getJobAttributes]: async (call) => [groupOf(call, await named(call), askedOr(call, "all"))],
  [Operation.getJobs]: getJobs,
  [Operation.cancelMyJobs]: cancelMyJobs,
  async [Operation.closeJob](call) {
    const { number } = await named(call, true);
    await endUnsent(call.hub, number, "failed", "The job was closed without a document.");
    return receipt(call, number);
  },
  [Operation.identifyPrinter]: identifyPrinter,
};
