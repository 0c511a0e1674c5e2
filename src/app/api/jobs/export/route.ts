import { exportJobs } from "@/server/api/handlers/job-export";
import { route } from "@/server/api/http/route";

export const GET = route(exportJobs);
