import { type FgaCode, isFgaError } from "@/fga/fga-error";
import { type ErrorCode, type HubError, toHubError } from "@/server/core/errors";
import { maskKeys } from "@/server/core/key-format";
import type { Context } from "../http/context";
import { report } from "../http/problem";

const CODES: Partial<Record<HubError["status"], string>> = {
  401: "unauthenticated",
  403: "forbidden",
  413: "exceeded_entity_limit",
  429: "resource_exhausted",
  503: "unavailable",
};

const STATUSES: Partial<Record<FgaCode, number>> = {
  store_id_not_found: 404,
  undefined_endpoint: 404,
  Aborted: 409,
};

interface WireError {
  status: number;
  /** The hub's own refusals keep their `error_code`, which says more. */
  body: { code: string; message: string; error_code?: ErrorCode };
}

/** Anything that was thrown, in OpenFGA's shape. */
export function wireError(ctx: Context, error: unknown): WireError {
  if (isFgaError(error)) {
    const status = STATUSES[error.code] ?? 400;
    return { status, body: { code: error.code, message: maskKeys(error.message) } };
  }
  const { status, code: error_code, message } = report(ctx, toHubError(error));
  if (status === 422) return { status: 400, body: { code: "validation_error", message } };
  const code = error_code === "missing_credentials" ? "bearer_token_missing" : CODES[status];
  return { status, body: { code: code ?? "internal_error", message, error_code } };
}
