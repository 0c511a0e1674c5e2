import { sourceAddress } from "@/server/core/network/address";
import type { Actor, Caller } from "@/server/identity/caller/caller";
import type { Runtime } from "../runtime";

/** The launcher overwrites both on every request. */
export const PEER_HEADER = "x-label-hub-peer";
export const REQUEST_ID_HEADER = "x-request-id";

/** One HTTP request, which may hold a batch of calls. */
export interface Context {
  hub: Runtime;
  request: Request;
  sourceIp: string;
  /** Added to the answer, whether that is a success or an error. */
  reply: { headers: Headers; status?: number };
  /** Filled in as the request is identified. Somebody can be known and still be refused. */
  known: { caller?: Promise<Caller>; actor?: Actor; prepaid?: boolean };
}

export type CallerContext = Context & { caller: Caller };

export function createContext(hub: Runtime, request: Request): Context {
  const peer = request.headers.get(PEER_HEADER) ?? "";
  const sourceIp = sourceAddress(peer, request.headers.get("x-forwarded-for"), hub.settings.TRUSTED_PROXIES);
  return { hub, request, sourceIp, reply: { headers: new Headers() }, known: {} };
}
