import { z } from "zod";
import { givenTime, id, type Paging, parseTime, time } from "@/server/core/schemas";
import type { Caller } from "./caller/caller";
import { requireWholeOrganization } from "./caller/reach";
import type { Identity } from "./identity";

export const auditFilter = z.strictObject({
  action: z
    .string()
    .max(64)
    .optional()
    .describe("An action such as `api_key.created`, or a subject such as `api_key`."),
  api_key_id: id.optional().describe("Done with this key."),
  user_id: id.optional().describe("Done by this person."),
  target_id: id.optional().describe("Done to this key, printer or other thing."),
  since: givenTime.optional(),
  until: givenTime.optional(),
});

export const auditEvent = z
  .object({
    id: z.string(),
    created_at: time,
    action: z.string(),
    actor: z.string(),
    api_key_id: z.string().nullable(),
    user_id: z.string().nullable(),
    source_ip: z.string().nullable(),
    target_id: z.string().nullable(),
    target_name: z.string().nullable(),
    detail: z.record(z.string(), z.unknown()),
  })
  .meta({ id: "AuditEvent" });

export async function listAudit(
  hub: Identity,
  caller: Caller,
  filter: z.infer<typeof auditFilter> & Paging,
): Promise<z.infer<typeof auditEvent>[]> {
  requireWholeOrganization(caller, "read the audit log");
  const { action, since, until, before, limit } = filter;
  if (!before) await hub.refusals.flush().catch(() => undefined);
  const rows = await hub.db.auditEvent.findMany({
    where: {
      organizationId: caller.organizationId,
      action: action && !action.includes(".") ? { startsWith: `${action}.` } : action,
      apiKeyId: filter.api_key_id,
      userId: filter.user_id,
      targetId: filter.target_id,
      createdAt: { gte: since && parseTime(since), lt: until && parseTime(until) },
      id: { lt: before },
    },
    orderBy: { id: "desc" },
    take: limit,
  });
  return rows.map((row) => ({
    id: row.id,
    created_at: row.createdAt.toISOString(),
    action: row.action,
    actor: row.actorName,
    api_key_id: row.apiKeyId,
    user_id: row.userId,
    source_ip: row.sourceIp,
    target_id: row.targetId,
    target_name: row.targetName,
    detail: auditEvent.shape.detail.parse(row.detail),
  }));
}
