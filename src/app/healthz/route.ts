import { version } from "@/package/version";
import { jsonResponse } from "@/server/api/http/json";

export function GET(): Response {
  return jsonResponse({ status: "ok", version }, { headers: { "Cache-Control": "no-store" } });
}
