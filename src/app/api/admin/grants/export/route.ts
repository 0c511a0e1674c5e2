import { exportGrants } from "@/server/api/handlers/grant-export";
import { route } from "@/server/api/http/route";

export const GET = route(exportGrants);
