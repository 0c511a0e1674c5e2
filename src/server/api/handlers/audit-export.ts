import { auditEvent, auditFilter, listAudit } from "@/server/identity/audit-log";
import { guard } from "../door/guard";
import type { Context } from "../http/context";
import { csvResponse } from "../http/csv";
import { parseQuery } from "../http/query";

const PAGE = 1000;

export async function exportAudit(ctx: Context): Promise<Response> {
  const caller = await guard(ctx, "audit:read");
  const filter = parseQuery(ctx.request, auditFilter);
  return csvResponse<{ id: string }>("label-hub-audit.csv", Object.keys(auditEvent.shape), (last) =>
    listAudit(ctx.hub, caller, { ...filter, limit: PAGE, before: last?.id }),
  );
}
