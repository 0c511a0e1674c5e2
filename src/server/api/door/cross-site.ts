import { HubError } from "@/server/core/errors";

/** Browsers say where a request comes from, and pages cannot change that. A script that says nothing passes. */
export function isCrossSite({ headers }: Request): boolean {
  const site = headers.get("sec-fetch-site");
  if (site) return site !== "same-origin" && site !== "none";
  // Over plain HTTP, browsers send only the origin.
  const origin = headers.get("origin");
  if (origin === null) return false;
  const host = URL.canParse(origin) ? new URL(origin).host : undefined;
  return host !== headers.get("host") && host !== headers.get("x-forwarded-host");
}

/** For credentials that a browser adds by itself, whichever page made the request. */
export function refuseCrossSite(request: Request): void {
  if (request.method !== "GET" && request.method !== "HEAD" && isCrossSite(request)) {
    throw new HubError(
      "cross_site_request",
      "Another site cannot act with your sign-in. Use an API key there.",
    );
  }
}
