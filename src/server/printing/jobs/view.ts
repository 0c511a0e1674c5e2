import { z } from "zod";
import type { Prisma } from "@/server/core/database/generated/client";
import { JobState } from "@/server/core/database/generated/enums";
import { isoOf, time } from "@/server/core/schemas";
import type { Caller } from "@/server/identity/caller/caller";
import { isWithheld } from "@/server/identity/caller/secrecy";
import { isConfirmed } from "../job-states";
import { printOptions } from "../orders/schemas";
import { holdUp } from "../printers/status";

export const job = z.object({
  id: z.string(),
  printer_id: z.string(),
  printer_name: z.string(),
  state: z.enum(JobState),
  confirmed: z.boolean().describe("The printer itself reported every label as printed."),
  label_count: z.int(),
  labels_printed: z.int(),
  waiting_for: z.string().nullable().describe("What has to be put right before it goes on by itself."),
  error_code: z.string().nullable(),
  error_message: z.string().nullable(),
  cancel_requested: z.boolean(),
  title: z.string().nullable(),
  template_id: z.string().nullable(),
  media: z.string().nullable(),
  options: printOptions,
  priority: z.int(),
  api_key_id: z.string().nullable(),
  user_id: z.string().nullable(),
  sent_by: z.string(),
  source_ip: z.string(),
  retry_of: z.string().nullable(),
  batch_id: z.string().nullable(),
  label_data_kept: z
    .boolean()
    .describe(
      "False once retention has removed what it printed, or if it was refused before it had a label.",
    ),
  secret: z.boolean().describe("A field of it is secret."),
  withheld: z.boolean().describe("It is secret, and the caller is neither its sender nor an admin."),
  editable: z
    .boolean()
    .describe("It is one label or a sequence, whose values the caller can read while `label_data_kept`."),
  created_at: time,
  updated_at: time,
  started_at: time.nullable(),
  finished_at: time.nullable(),
});

export type JobView = z.infer<typeof job>;

export const WITH_NAMES = { printer: true, content: { select: { jobId: true } } } as const;

export type JobWithNames = Prisma.JobGetPayload<{ include: typeof WITH_NAMES }>;

/** What a label's own error says may quote a value. */
function errorOf({ errorCode, errorMessage }: JobWithNames, withheld: boolean): string | null {
  return withheld && errorMessage && ["validation_error", "label_does_not_fit"].includes(errorCode ?? "")
    ? "A label cannot be drawn. The job's sender and admins are told why."
    : errorMessage;
}

export function toJob(row: JobWithNames, caller: Caller): JobView {
  const [options, withheld] = [printOptions.parse(row.options), isWithheld(row, caller)];
  const isOneLabel =
    row.labelCount <= options.copies && (row.documentType === "template" || row.templateKey !== null);
  const waiting = row.state === "queued" ? holdUp(row.printer) : null;
  return {
    id: row.id,
    printer_id: row.printerId,
    printer_name: row.printer.name,
    state: row.state,
    confirmed: isConfirmed(row),
    label_count: row.labelCount,
    labels_printed: row.labelsPrinted,
    waiting_for: waiting?.code ?? (row.state === "paused" ? row.errorCode : null),
    error_code: waiting?.code ?? row.errorCode,
    error_message: waiting ? `${waiting.message} The job then goes on by itself.` : errorOf(row, withheld),
    cancel_requested: row.cancelRequested,
    title: row.title,
    template_id: row.templateKey,
    media: row.media,
    options,
    priority: row.priority,
    api_key_id: row.apiKeyId,
    user_id: row.userId,
    sent_by: row.sentBy,
    source_ip: row.sourceIp,
    retry_of: row.retryOf,
    batch_id: row.batchId,
    label_data_kept: row.content !== null,
    secret: row.secret ?? false,
    withheld,
    editable: !withheld && (isOneLabel || row.documentType === "sequence"),
    created_at: row.createdAt.toISOString(),
    updated_at: row.updatedAt.toISOString(),
    started_at: isoOf(row.startedAt),
    finished_at: isoOf(row.finishedAt),
  };
}
