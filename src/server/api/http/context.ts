import type { Actor } from "@/server/core/audit/actor";
import { sourceAddress } from "@/server/core/network/address";
import type { Caller, Visit } from "@/server/identity/caller/caller";
import type { Printing } from "@/server/printing/printing";

/** The launcher overwrites both on every request. */
export const PEER_HEADER = "x-label-hub-peer";
export const REQUEST_ID_HEADER = "x-request-id";
/** The peer of a request that the launcher makes itself. No socket has this address. */
export const OWN_PEER = "launcher";

/** One HTTP request, which may hold a batch of calls. */
export interface Context {
  hub: Printing;
  request: Request;
  visit: Visit;
  /** Added to the answer, whether that is a success or an error. */
  reply: { headers: Headers; status?: number };
  /** Filled in as the request is identified. Somebody can be known and still be refused. */
  known: { caller?: Promise<Caller>; actor?: Actor; prepaid?: boolean };
}

export type CallerContext = Context & { caller: Caller };

export function createContext(hub: Printing, request: Request): Context {
  const peer = request.headers.get(PEER_HEADER) ?? "";
  const sourceIp = sourceAddress(peer, request.headers.get("x-forwarded-for"), hub.settings.TRUSTED_PROXIES);
  const headers = new Headers();
  const visit: Visit = {
    sourceIp,
    userAgent: request.headers.get("user-agent"),
    idempotencyKey: request.headers.get("idempotency-key"),
    // The IETF's draft, in its present form and its older one. The headers show the limit that was spent last.
    onLimit({ name, count, seconds, remaining, resetSeconds }) {
      headers.set("RateLimit-Policy", `"${name}";q=${count};w=${seconds}`);
      headers.set("RateLimit", `"${name}";r=${remaining};t=${resetSeconds}`);
      headers.set("RateLimit-Limit", String(count));
      headers.set("RateLimit-Remaining", String(remaining));
      headers.set("RateLimit-Reset", String(resetSeconds));
    },
  };
  return { hub, request, visit, reply: { headers }, known: {} };
}
