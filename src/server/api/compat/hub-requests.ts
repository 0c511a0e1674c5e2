import { z } from "zod";
import { invalid } from "@/server/core/errors";
import { id } from "@/server/core/schemas";
import { givenData } from "@/server/printing/orders/row";
import { placement, printOptions, printRequest, type PrintRequest } from "@/server/printing/orders/schemas";

// Print requests as Label Printer Hub took them, in both of its generations.

const CONTENT_TYPES = [
  "qr_only",
  "qr_one_line",
  "qr_two_lines",
  "qr_three_lines",
  "text_one_line",
  "text_two_lines",
  "qr_with_listing",
] as const;

const listing = z.array(z.object({ item: z.string().max(200) })).max(100);

/** Every request that `/api/print` takes is one of these too. */
export const hubRequest = printRequest.extend({
  content_type: z.enum(CONTENT_TYPES).optional().describe("In place of `template_id`."),
  data: z.record(givenData.keyType, z.union([givenData.valueType, listing])).nullish(),
  lookup: printRequest.shape.lookup.nullable(),
  options: printOptions
    .extend({ last_page: z.boolean().optional().describe("The opposite of `chain`.") })
    .prefault({}),
});

export function fromHubRequest(request: z.infer<typeof hubRequest>): PrintRequest {
  const { content_type, template_id = content_type, data, lookup, options, ...rest } = request;
  if (!template_id && !rest.definition) throw invalid("template_id", "is required, or else content_type");
  if (content_type && content_type !== template_id)
    throw invalid("content_type", "give either it or template_id");
  const { last_page, ...known } = options;
  const lines = Object.entries(data ?? {}).map(([name, value]) => {
    const items = Array.isArray(value) && value.length > 0 && listing.safeParse(value).data;
    return [name, items ? items.map(({ item }) => item).join("\n") : value];
  });
  return {
    ...rest,
    template_id,
    lookup: lookup ?? undefined,
    data: Object.fromEntries(lines),
    options: { ...known, chain: known.chain || last_page === false },
  };
}

/** Its webhooks named an item, and printed that item's label whatever the event's `type` was. */
export function fromHubWebhook(app: "grocy" | "spoolman", item: unknown): object {
  return {
    template_id: "qr_three_lines",
    lookup: { app, identifier: String(item) },
    on_tape_mismatch: "queue",
  };
}

const MAX_ITEMS = 500;

/** These hold for the whole batch, which keeps it together and in order. */
const OF_THE_BATCH = { printer: true, priority: true, idempotency_key: true } as const;

export const batchRequest = placement.pick(OF_THE_BATCH).extend({
  printer: id.describe("Id or slug."),
  items: z.array(hubRequest.omit(OF_THE_BATCH)).min(1).max(MAX_ITEMS),
  printer_slug: id.nullish().describe("A safeguard: the batch is refused unless the printer has this slug."),
  half_cut_override: z.boolean().nullish().describe("Replaces `options.half_cut` of every item."),
});

export function fromBatchItem(
  item: z.infer<typeof batchRequest>["items"][number],
  { half_cut_override, priority }: z.infer<typeof batchRequest>,
): PrintRequest {
  const options = { ...item.options, half_cut: half_cut_override ?? item.options.half_cut };
  return fromHubRequest({ ...item, options, priority });
}
