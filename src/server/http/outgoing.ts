import { lookup } from "node:dns";
import { request as httpRequest, type IncomingMessage } from "node:http";
import { request as httpsRequest } from "node:https";
import type { LookupFunction } from "node:net";
import { isForbiddenTarget } from "./target";

const FORBIDDEN = "The address is link-local, which the hub does not call.";

/** Checks the very addresses that the connection will use, so a name cannot change in between. */
const checkedLookup: LookupFunction = (host, options, done) =>
  lookup(host, options, (error, found, family) => {
    const addresses = error ? [] : typeof found === "string" ? [found] : found.map(({ address }) => address);
    done(addresses.some(isForbiddenTarget) ? new Error(FORBIDDEN) : error, found, family);
  });

export interface Outgoing {
  method: "GET" | "POST";
  headers: Record<string, string>;
  body?: string;
  signal: AbortSignal;
}

/** Calls an address that a user configured. It follows no redirect. The caller reads or destroys the answer. */
export function callOut(url: string, { body, headers, ...options }: Outgoing): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const target = new URL(url);
    if (isForbiddenTarget(target.hostname)) throw new Error(FORBIDDEN);
    const request = target.protocol === "https:" ? httpsRequest : httpRequest;
    request(
      target,
      { ...options, headers: { "user-agent": "label-hub", ...headers }, lookup: checkedLookup, agent: false },
      resolve,
    )
      .on("error", reject)
      .end(body);
  });
}
