import { exportAudit } from "@/server/audit/export";
import { route } from "@/server/http/route";

export const GET = route(exportAudit);
