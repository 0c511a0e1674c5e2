import { z } from "zod";
import type { Webhook, WebhookDelivery } from "@/server/core/database/generated/client";
import { DeliveryState } from "@/server/core/database/generated/enums";
import { WEBHOOK_EVENTS } from "@/server/core/delivery/outbox";
import { targetUrl } from "@/server/core/network/target";
import { id, isoOf, time } from "@/server/core/schemas";

const events = z.array(z.enum(WEBHOOK_EVENTS)).max(100).describe("Empty for all.");

export const newWebhook = z.strictObject({
  url: targetUrl,
  description: z.string().trim().max(200).nullish(),
  events: events.optional(),
  enabled: z.boolean().optional(),
});

export const webhookChanges = newWebhook.partial().extend({ id });

export const webhook = z
  .object({
    id: z.string(),
    url: z.string(),
    description: z.string().nullable(),
    events,
    enabled: z.boolean(),
    created_at: time,
  })
  .meta({ id: "Webhook" });

export const delivery = z
  .object({
    id: z.string(),
    event: z.string(),
    body: z.string(),
    state: z.enum(DeliveryState),
    attempts: z.int(),
    last_status: z.int().nullable(),
    last_error: z.string().nullable(),
    last_attempt_at: time.nullable(),
    next_attempt_at: time.nullable(),
    created_at: time,
  })
  .meta({ id: "WebhookDelivery" });

export function toWebhook({ id, url, description, enabled, ...row }: Webhook): z.infer<typeof webhook> {
  return {
    id,
    url,
    description,
    enabled,
    events: events.parse(row.events),
    created_at: row.createdAt.toISOString(),
  };
}

export function toDelivery({
  id,
  event,
  body,
  state,
  attempts,
  ...row
}: WebhookDelivery): z.infer<typeof delivery> {
  return {
    ...{ id, event, body, state, attempts },
    last_status: row.lastStatus,
    last_error: row.lastError,
    last_attempt_at: isoOf(row.lastAttemptAt),
    next_attempt_at: isoOf(row.nextAttemptAt),
    created_at: row.createdAt.toISOString(),
  };
}
