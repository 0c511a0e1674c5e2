import { HubError } from "@/server/core/errors";

/** The page that a browser made the request for. A GET by an `<img>` or a link has no `Origin`. */
export function siteOf({ headers }: Request): string | null {
  const referer = headers.get("referer");
  return headers.get("origin") ?? (referer && (URL.canParse(referer) ? new URL(referer).origin : "null"));
}

/** Browsers say where a request comes from, and pages cannot change that. A script that says nothing passes. */
export function isCrossSite(request: Request): boolean {
  const { headers } = request;
  const site = headers.get("sec-fetch-site");
  if (site) return site !== "same-origin" && site !== "none";
  // Over plain HTTP, browsers do not send that header.
  const origin = siteOf(request);
  if (!origin) return false;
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
