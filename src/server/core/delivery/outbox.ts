import type { Change } from "../database/change";
import type { WebhookDelivery } from "../database/generated/client";
import { newId } from "../database/ids";
import { strings } from "../schemas";

export const WEBHOOK_EVENTS = [
  "api_key.created",
  "api_key.updated",
  "api_key.rotated",
  "api_key.deleted",
  "api_key.expiring",
  "api_key.expired",
  "api_key.rate_limited",
  "job.done",
  "job.failed",
  "job.cancelled",
  "job.interrupted",
  "printer.fault",
  "printer.recovered",
] as const;

export type WebhookEvent = (typeof WEBHOOK_EVENTS)[number];

export function isWebhookEvent(name: string): name is WebhookEvent {
  return WEBHOOK_EVENTS.some((event) => event === name);
}

export function deliveryOf(
  webhookId: string,
  type: string,
  data: object,
): Pick<WebhookDelivery, "id" | "webhookId" | "event" | "body"> {
  return { id: newId(), webhookId, event: type, body: JSON.stringify({ type, timestamp: new Date(), data }) };
}

/** Stores a delivery for each webhook that wants the event, in the transaction of the event itself. */
export async function notify(
  tx: Change,
  organizationId: string,
  event: WebhookEvent,
  data: object,
): Promise<void> {
  for (const webhook of await tx.db.webhook.findMany({ where: { organizationId, enabled: true } })) {
    const wanted = strings.parse(webhook.events);
    if (wanted.length > 0 && !wanted.includes(event)) continue;
    await tx.db.webhookDelivery.create({
      data: { ...deliveryOf(webhook.id, event, data), nextAttemptAt: new Date() },
    });
    tx.announce({ type: "webhook.due" });
  }
}
