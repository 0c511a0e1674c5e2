import { setTimeout as sleep } from "node:timers/promises";
import { Webhook as Signer } from "standardwebhooks";
import { Holder } from "../cluster/leases";
import type { Core } from "../core";
import type { Webhook, WebhookDelivery } from "../database/generated/client";
import { repeat } from "../events/repeat";
import { callOut } from "../network/outgoing";
import { inDays } from "../schemas";

const TIMEOUT_MS = 10_000;
const IDLE_MS = 60_000;
/** One instance sends for all. The others look this often whether it still does. */
const STANDING_BY_MS = 5_000;
const KEPT_DAYS = 30;
/** The pause after each failed attempt. The last attempt is about a day after the first. */
const BACK_OFF_SECONDS = [5, 30, 300, 1800, 7200, 18_000, 54_000];

async function post(hub: Core, { url, secret }: Webhook, { id, body }: WebhookDelivery, stop?: AbortSignal) {
  const timeout = AbortSignal.timeout(TIMEOUT_MS);
  try {
    const now = new Date();
    const headers = {
      "content-type": "application/json",
      "webhook-id": id,
      "webhook-timestamp": String(Math.floor(now.getTime() / 1000)),
      "webhook-signature": new Signer(await hub.secrets.decrypt(secret)).sign(id, now, body),
    };
    const signal = AbortSignal.any(stop ? [timeout, stop] : [timeout]);
    const { statusCode = 0 } = (await callOut(url, { method: "POST", headers, body, signal })).destroy();
    const refusal = statusCode < 400 ? "Redirects are not followed." : `The server answered ${statusCode}.`;
    return { lastStatus: statusCode, lastError: statusCode >= 200 && statusCode < 300 ? null : refusal };
  } catch (error) {
    const reason = (error instanceof Error && error.message) || "The connection failed.";
    return {
      lastStatus: null,
      lastError: timeout.aborted ? `No answer in ${TIMEOUT_MS / 1000} seconds.` : reason,
    };
  }
}

/** Tries a delivery once. One without a due time, a test, is not tried again. */
export async function attempt(
  hub: Core,
  webhook: Webhook,
  delivery: WebhookDelivery,
  stop?: AbortSignal,
): Promise<WebhookDelivery> {
  const result = await post(hub, webhook, delivery, stop);
  if (result.lastError && stop?.aborted) return delivery;
  const pause = result.lastError && delivery.nextAttemptAt ? BACK_OFF_SECONDS[delivery.attempts] : undefined;
  const data = {
    ...result,
    state: pause ? "pending" : result.lastError ? "failed" : "delivered",
    attempts: delivery.attempts + 1,
    lastAttemptAt: new Date(),
    nextAttemptAt: pause ? new Date(Date.now() + pause * 1000) : null,
  } as const;
  await hub.db.webhookDelivery.updateMany({ where: { id: delivery.id }, data });
  return { ...delivery, ...data };
}

/** Each webhook has one delivery under way at most, so a slow receiver holds up only itself. */
export function startSendingWebhooks(hub: Core): { stop(): Promise<void> } {
  const underWay = new Map<string, Promise<void>>();
  const stopping = new AbortController();

  async function send(delivery: WebhookDelivery & { webhook: Webhook }): Promise<void> {
    try {
      await attempt(hub, delivery.webhook, delivery, stopping.signal);
    } catch (err) {
      hub.log.error({ err }, "Could not record a webhook delivery");
      // It is still due, and would be sent again at once.
      await sleep(IDLE_MS, null, { signal: stopping.signal }).catch(() => undefined);
    }
    underWay.delete(delivery.webhookId);
    sender.wake();
  }

  const holder = new Holder(hub.leases);
  const sender = repeat(hub.log, STANDING_BY_MS, async () => {
    if (!(await holder.hold(["webhooks"]))) return STANDING_BY_MS;
    for (;;) {
      const next = await hub.db.webhookDelivery.findFirst({
        where: {
          state: "pending",
          nextAttemptAt: { not: null },
          webhookId: { notIn: [...underWay.keys()] },
          webhook: { enabled: true },
        },
        orderBy: [{ nextAttemptAt: "asc" }, { id: "asc" }],
        include: { webhook: true },
      });
      const wait = next?.nextAttemptAt ? next.nextAttemptAt.getTime() - Date.now() : IDLE_MS;
      if (!next || wait > 0 || stopping.signal.aborted) return Math.min(wait, IDLE_MS);
      underWay.set(next.webhookId, send(next));
    }
  });
  const pruner = repeat(hub.log, 60 * IDLE_MS, async () => {
    await hub.db.webhookDelivery.deleteMany({ where: { createdAt: { lt: inDays(-KEPT_DAYS) } } });
  });
  const unsubscribe = hub.events.subscribe(({ type }) => type === "webhook.due" && sender.wake());

  return {
    async stop() {
      unsubscribe();
      stopping.abort();
      await Promise.all([sender.stop(), pruner.stop()]);
      await Promise.all(underWay.values());
    },
  };
}
