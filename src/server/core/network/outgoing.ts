import { request as httpRequest, type IncomingMessage } from "node:http";
import { request as httpsRequest } from "node:https";
import { checkedLookup, isForbiddenTarget, NOT_CALLED } from "./target";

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
    if (isForbiddenTarget(target.hostname)) throw new Error(NOT_CALLED);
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
