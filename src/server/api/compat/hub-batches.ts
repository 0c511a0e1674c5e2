import { z } from "zod";
import { hubRequest } from "./hub-requests";
import { job } from "@/server/printing/jobs/view";
import { placement } from "@/server/printing/orders/schemas";
import { id, time } from "@/server/core/schemas";

const MAX_ITEMS = 500;

/** These hold for the whole batch, which keeps it together and in order. */
const OF_THE_BATCH = { printer: true, priority: true, idempotency_key: true } as const;

export const batchRequest = placement.pick(OF_THE_BATCH).extend({
  printer: id.describe("Id or slug."),
  items: z.array(hubRequest.omit(OF_THE_BATCH)).min(1).max(MAX_ITEMS),
  printer_slug: id.nullish().describe("A safeguard: the batch is refused unless the printer has this slug."),
  half_cut_override: z.boolean().nullish().describe("Replaces `options.half_cut` of every item."),
});

export const acceptedBatch = z.object({
  batch_id: z.string(),
  printer_id: z.string(),
  queued_at: time,
  job_ids: z.array(z.string()).describe("One for each item, in their order."),
});

export const batch = z
  .object({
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
  })
  .meta({ id: "Batch" });
