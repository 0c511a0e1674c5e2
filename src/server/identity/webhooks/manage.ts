import { randomBytes } from "node:crypto";
import type { z } from "zod";
import { audit } from "@/server/core/audit/record";
import type { Core } from "@/server/core/core";
import { change } from "@/server/core/database/change";
import type { Webhook, WebhookDelivery } from "@/server/core/database/generated/client";
import { newId } from "@/server/core/database/ids";
import { deliveryOf } from "@/server/core/delivery/outbox";
import { attempt } from "@/server/core/delivery/sender";
import { HubError } from "@/server/core/errors";
import type { Paging } from "@/server/core/schemas";
import type { Caller } from "../caller/caller";
import { requireWholeOrganization } from "../caller/reach";
import { type newWebhook, toWebhook, type webhook, type webhookChanges } from "./schemas";

/** A webhook hears of every printer. */
function organizationOf(caller: Caller): string {
  requireWholeOrganization(caller, "use webhooks");
  return caller.organizationId;
}

/** A webhook's path is often a secret of the receiver's, so the audit gets only the host. */
function targetOf({ id, url }: Webhook): { id: string; name: string } {
  return { id, name: new URL(url).host };
}

async function webhookFor(hub: Core, caller: Caller, id: string): Promise<Webhook> {
  const found = await hub.db.webhook.findUnique({ where: { id, organizationId: organizationOf(caller) } });
  if (!found) throw new HubError("not_found", "There is no such webhook.");
  return found;
}

export function listWebhooks(hub: Core, caller: Caller): Promise<Webhook[]> {
  return hub.db.webhook.findMany({
    where: { organizationId: organizationOf(caller) },
    orderBy: { id: "desc" },
  });
}

export async function createWebhook(
  hub: Core,
  caller: Caller,
  { events = [], ...input }: z.infer<typeof newWebhook>,
): Promise<z.infer<typeof webhook> & { secret: string }> {
  const secret = `whsec_${randomBytes(32).toString("base64")}`;
  const data = {
    ...input,
    events,
    id: newId(),
    organizationId: organizationOf(caller),
    secret: await hub.secrets.encrypt(secret),
  };
  return change(hub, async (tx) => {
    const row = await tx.db.webhook.create({ data });
    await audit(tx, caller, "webhook.created", targetOf(row), { events });
    return { ...toWebhook(row), secret };
  });
}

export async function updateWebhook(
  hub: Core,
  caller: Caller,
  { id, ...data }: z.infer<typeof webhookChanges>,
): Promise<Webhook> {
  await webhookFor(hub, caller, id);
  return change(hub, async (tx) => {
    const [row] = await tx.db.webhook.updateManyAndReturn({ where: { id }, data: { ...data, id } });
    if (!row) throw new HubError("not_found", "There is no such webhook.");
    await audit(tx, caller, "webhook.updated", targetOf(row), { events: data.events, enabled: data.enabled });
    tx.announce({ type: "webhook.due" });
    return row;
  });
}

export async function deleteWebhook(hub: Core, caller: Caller, id: string): Promise<void> {
  const row = await webhookFor(hub, caller, id);
  await change(hub, async (tx) => {
    await tx.db.webhook.deleteMany({ where: { id } });
    await audit(tx, caller, "webhook.deleted", targetOf(row));
  });
}

export async function testWebhook(hub: Core, caller: Caller, id: string): Promise<WebhookDelivery> {
  const row = await webhookFor(hub, caller, id);
  return attempt(
    hub,
    row,
    await hub.db.webhookDelivery.create({ data: deliveryOf(id, "webhook.test", { actor: caller.name }) }),
  );
}

export async function listDeliveries(
  hub: Core,
  caller: Caller,
  { id, before, limit }: Paging & { id: string },
): Promise<WebhookDelivery[]> {
  await webhookFor(hub, caller, id);
  return hub.db.webhookDelivery.findMany({
    where: { webhookId: id, id: { lt: before } },
    orderBy: { id: "desc" },
    take: limit,
  });
}
