import { downloadBackup } from "@/server/api/handlers/backup";
import { route } from "@/server/api/http/route";

export const POST = route(downloadBackup);
