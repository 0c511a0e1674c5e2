import { todayIn } from "@/calendar/zones";
import { systemActor } from "@/server/core/audit/actor";
import { audit } from "@/server/core/audit/record";
import { change } from "@/server/core/database/change";
import { inDays, isoOf } from "@/server/core/schemas";
import type { Identity } from "../identity";
import { WARNING_DAYS } from "./schemas";

/** Warns of keys that will expire, retires those that have, and drops dead secrets, sessions and invitations. */
export function sweepKeys(hub: Identity): Promise<void> {
  return change(hub, async (tx) => {
    const now = new Date();
    const ending = await tx.db.apiKey.findMany({
      where: { revokedAt: null, retiredAt: null, expiresAt: { lte: inDays(WARNING_DAYS) } },
    });
    for (const key of ending) {
      const expired = key.expiresAt !== null && key.expiresAt <= now;
      if (!expired && key.expiryWarnedAt) continue;
      await tx.db.apiKey.update({
        where: { id: key.id },
        data: expired ? { retiredAt: now } : { expiryWarnedAt: now },
      });
      const action = expired ? "api_key.expired" : "api_key.expiring";
      await audit(tx, systemActor(key.organizationId, "hub"), action, key, {
        expires_at: isoOf(key.expiresAt),
      });
    }
    await tx.db.keySecret.deleteMany({ where: { expiresAt: { lte: now } } });
    await tx.db.session.deleteMany({ where: { expiresAt: { lte: now } } });
    // It is still yesterday somewhere.
    await tx.db.memberUsage.deleteMany({ where: { day: { lt: todayIn("UTC", inDays(-1)) } } });
    await tx.db.handover.deleteMany({ where: { createdAt: { lte: inDays(-0.01) } } });
    await tx.db.invitation.deleteMany({ where: { expiresAt: { lte: now } } });
  });
}
