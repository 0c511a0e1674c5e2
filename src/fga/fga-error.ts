/** OpenFGA's names for what can be wrong with a request. */
export type FgaCode =
  | "validation_error"
  | "authorization_model_not_found"
  | "authorization_model_resolution_too_complex"
  | "invalid_write_input"
  | "cannot_allow_duplicate_tuples_in_one_request"
  | "invalid_continuation_token"
  | "write_failed_due_to_invalid_input"
  | "latest_authorization_model_not_found"
  | "type_not_found"
  | "relation_not_found"
  | "invalid_tuple"
  | "page_size_invalid"
  | "query_string_type_continuation_token_mismatch"
  | "exceeded_entity_limit"
  | "invalid_authorization_model"
  | "Aborted"
  | "undefined_endpoint"
  | "store_id_not_found";

export class FgaError extends Error {
  /** Identifies the error where `instanceof` cannot: Next loads its own copy of this module. */
  readonly isFgaError = true;

  constructor(
    readonly code: FgaCode,
    message: string,
  ) {
    super(message);
  }
}

export function isFgaError(error: unknown): error is FgaError {
  return error instanceof Error && "isFgaError" in error;
}

/** A question may lead through one step fewer than this. */
export const DEPTH_LIMIT = 25;

export function tooComplex(): FgaError {
  const message = `The answer lies ${DEPTH_LIMIT} or more steps away. Nest groups and parents less deeply.`;
  return new FgaError("authorization_model_resolution_too_complex", message);
}
