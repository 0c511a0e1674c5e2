import { SHARE_WORKER } from "@/console/share/worker";

export function GET(): Response {
  return new Response(SHARE_WORKER, {
    headers: { "Content-Type": "text/javascript", "Cache-Control": "no-cache" },
  });
}
