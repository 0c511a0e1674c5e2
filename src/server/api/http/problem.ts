import { STATUS_CODES } from "node:http";
import type { ErrorCode, ErrorDetail, HubError } from "@/server/core/errors";
import { type Context, REQUEST_ID_HEADER } from "./context";

export interface Problem {
  title: string;
  status: number;
  error_code: ErrorCode;
  error_message: string;
  error_detail?: ErrorDetail;
}

export function problemOf({ status, code, message, detail }: HubError): Problem {
  const title = STATUS_CODES[status] ?? "Error";
  return { title, status, error_code: code, error_message: message, error_detail: detail };
}

export function problemResponse(error: HubError): Response {
  return Response.json(problemOf(error), {
    status: error.status,
    headers: { "Content-Type": "application/problem+json" },
  });
}

const reported = new WeakSet<HubError>();

/** Gives an error its headers, its log line and its place in the audit, once however often it is rethrown. */
export function report(
  { hub, request, reply, known, visit: { sourceIp } }: Context,
  error: HubError,
): HubError {
  if (reported.has(error)) return error;
  reported.add(error);
  const retryAfter = error.detail?.retry_after_seconds;
  if (retryAfter) reply.headers.set("Retry-After", String(retryAfter));
  if (error.status === 401) reply.headers.set("WWW-Authenticate", "Bearer");
  if (error.status >= 500) {
    // A 502 is another app's fault.
    hub.log[error.status === 502 ? "warn" : "error"](
      { err: error.cause, request_id: request.headers.get(REQUEST_ID_HEADER) },
      error.message,
    );
  }
  hub.refusals.note(error, { actor: known.actor, sourceIp });
  return error;
}
