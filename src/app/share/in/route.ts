import { SHARE_PAGE } from "@/console/share/worker";

/** Reached only where the browser has lost its worker. The body is not read, and the page asks to share again. */
export function POST(): Response {
  return new Response(null, { status: 303, headers: { Location: SHARE_PAGE } });
}
