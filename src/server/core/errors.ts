import type { z } from "zod";
import { isLabelError } from "@/label/label-error";
import { maskKeys } from "./key-format";

/** Every `error_code` of the API, with its HTTP status. */
export const ERROR_STATUS = {
  printer_slug_mismatch: 400,
  https_required: 400,
  missing_credentials: 401,
  invalid_key_format: 401,
  invalid_key: 401,
  invalid_token: 401,
  key_disabled: 401,
  key_expired: 401,
  key_no_scopes: 401,
  session_expired: 401,
  invalid_credentials: 401,
  bypass_scope_downgraded: 401,
  not_a_member: 403,
  template_not_allowed: 403,
  insufficient_scope: 403,
  printer_not_allowed: 403,
  ip_not_allowed: 403,
  origin_not_allowed: 403,
  cross_site_request: 403,
  not_found: 404,
  printer_not_found: 404,
  template_not_found: 404,
  invitation_invalid: 404,
  item_not_found: 404,
  method_not_allowed: 405,
  already_active: 409,
  already_exists: 409,
  changed_meanwhile: 409,
  integration_not_set_up: 409,
  idempotency_key_reused: 409,
  in_use: 409,
  invalid_state: 409,
  last_admin: 409,
  media_unknown: 409,
  organization_changed: 409,
  tape_mismatch: 409,
  payload_too_large: 413,
  validation_error: 422,
  label_does_not_fit: 422,
  limit_exceeded: 422,
  rate_limit_exceeded: 429,
  queue_full: 429,
  internal_error: 500,
  integration_lookup_failed: 502,
  sign_in_unavailable: 503,
  storage_unavailable: 503,
  access_unavailable: 503,
} as const;

export type ErrorCode = keyof typeof ERROR_STATUS;

export interface ErrorDetail {
  field?: string;
  retry_after_seconds?: number;
  [name: string]: unknown;
}

/** The one error that functions throw. Its message says what happened and what to do. */
export class HubError extends Error {
  /** Identifies the error where `instanceof` cannot: Next loads its own copy of this module. */
  readonly isHubError = true;
  readonly status: (typeof ERROR_STATUS)[ErrorCode];

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly detail?: ErrorDetail,
    options?: ErrorOptions,
  ) {
    super(maskKeys(message), options);
    this.status = ERROR_STATUS[code];
  }
}

export function isHubError(error: unknown): error is HubError {
  return error instanceof Error && "isHubError" in error;
}

export function invalid(field: string, problem: string): HubError {
  return new HubError("validation_error", `${field}: ${problem}`, { field: maskKeys(field) });
}

/** zod's own wording of a number's limits is "Too small: expected number to be >=1". */
function inPlainWords(issue: z.core.$ZodIssue): string {
  if (!/^Too \w+: expected (number|int)/.test(issue.message)) return issue.message;
  if (issue.code === "too_small") return `must be ${issue.inclusive ? "at least" : "over"} ${issue.minimum}`;
  if (issue.code === "too_big") return `must be ${issue.inclusive ? "at most" : "under"} ${issue.maximum}`;
  return issue.message;
}

/** Input that does not pass its schema. */
export function invalidInput({ issues }: Pick<z.ZodError, "issues">): HubError {
  const named = issues.slice(0, 10).map((issue) => {
    const unknown = issue.code === "unrecognized_keys" ? issue.keys.slice(0, 1) : [];
    const absent = issue.code === "invalid_type" && issue.message.endsWith("received undefined");
    return {
      field: maskKeys([...issue.path, ...unknown].join(".") || "body").slice(0, 200),
      message:
        unknown[0] !== undefined ? "there is no such field" : absent ? "is required" : inPlainWords(issue),
    };
  });
  const message = named.map(({ field, message }) => `${field}: ${message}`).join("; ");
  return new HubError("validation_error", message, { field: named[0]?.field, issues: named });
}

export function parseInput<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input);
  if (!result.success) throw invalidInput(result.error);
  return result.data;
}

export const DATABASE_DOWN = "The hub cannot reach its database.";

const STORAGE_TROUBLE =
  /disk is full|readonly database|disk I\/O error|unable to open database|SocketTimeout/i;

/** What the caller is told about anything that was thrown. An unexpected error gives nothing away. */
export function toHubError(error: unknown): HubError {
  for (let link = error; link instanceof Error; link = link.cause) {
    if (isHubError(link)) return link;
    if (isLabelError(link)) {
      const { code, message, field, place } = link;
      return new HubError(code, message, field || place ? { field, ...place } : undefined);
    }
    if (link.message.includes(DATABASE_DOWN)) {
      const message = `${DATABASE_DOWN} Try again shortly, with the same Idempotency-Key if this was a print.`;
      return new HubError("storage_unavailable", message, { retry_after_seconds: 2 }, { cause: error });
    }
    if (link.name.match(/^(Prisma|DriverAdapter|Sqlite)/) && STORAGE_TROUBLE.test(link.message)) {
      const message =
        "The hub cannot write to its data folder, so nothing was saved. Free some disk space or fix the " +
        "folder's permissions, then try again.";
      return new HubError("storage_unavailable", message, undefined, { cause: error });
    }
  }
  const message = "Something went wrong inside the hub. Its log has the details.";
  return new HubError("internal_error", message, undefined, { cause: error });
}
