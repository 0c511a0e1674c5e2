import { z } from "zod";
import { paging } from "@/server/core/schemas";
import { auditEvent, auditFilter, listAudit } from "@/server/identity/audit-log";
import { adminProcedure, rest, router } from "../trpc";

export const auditRouter = router({
  list: adminProcedure("audit:read")
    .meta(rest("GET /api/admin/audit", "Read the audit log"))
    .input(auditFilter.extend(paging(50)))
    .output(z.array(auditEvent))
    .query(({ ctx, input }) => listAudit(ctx.hub, ctx.caller, input)),
});
