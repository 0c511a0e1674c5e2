import type { Change } from "../database/change";
import { newId } from "../database/ids";
import { isWebhookEvent, notify } from "../delivery/outbox";
import { maskKeys } from "../key-format";
import { type Actor, signatureOf } from "./actor";

export type AuditAction =
  | `api_key.${"created" | "updated" | "rotated" | "deleted" | "expiring" | "expired" | "rate_limited"}`
  | `${"printer" | "template" | "role" | "webhook"}.${"created" | "updated" | "deleted"}`
  | `printer.${"paused" | "resumed" | "queue_cleared" | "bound" | "unbound" | "identified"}`
  | `job.${"cancel_requested" | "resumed" | "reprioritised"}`
  | `${"grant" | "invitation" | "access_store" | "permission"}.${"created" | "deleted"}`
  | "access_model.created"
  | `group.${"created" | "updated" | "deleted"}`
  | `member.${"removed" | "password_changed" | "renamed" | "blocked" | "unblocked" | "updated"}`
  | `organization.${"created" | "updated" | "admin_invited"}`
  | `integration.${"updated" | "deleted"}`
  | "invitation.accepted"
  | `font.${"created" | "deleted"}`
  | "counter.advanced"
  | "settings.updated"
  | "backup.downloaded"
  | `session.${"opened" | "closed" | "revoked" | "failed"}`
  | "token.issued"
  | "request.refused";

/** Records a change inside the change's own transaction, so that neither exists without the other. */
export async function audit(
  tx: Change,
  actor: Actor,
  action: AuditAction,
  target: { id: string; name?: string | null } | null = null,
  detail: object = {},
): Promise<void> {
  const { organizationId, userId, sourceIp } = actor;
  const actorName = signatureOf(actor);
  const masked: object = JSON.parse(maskKeys(JSON.stringify(detail)));
  const targetName = target?.name && maskKeys(target.name);
  await tx.db.auditEvent.create({
    data: {
      ...{ organizationId, action, actorName, userId, sourceIp, targetName },
      id: newId(),
      apiKeyId: actor.key?.id,
      targetId: target?.id,
      detail: masked,
    },
  });
  if (isWebhookEvent(action)) {
    await notify(tx, organizationId, action, {
      ...masked,
      key_id: target?.id,
      key_name: targetName,
      actor: actorName,
    });
  }
}
