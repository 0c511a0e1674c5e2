import { exportAudit } from "@/server/api/handlers/audit-export";
import { route } from "@/server/api/http/route";

export const GET = route(exportAudit);
