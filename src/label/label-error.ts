export type LabelErrorCode = "validation_error" | "label_does_not_fit" | "limit_exceeded";

/** Input that cannot become a label. The message is written for the person who sent it. */
export class LabelError extends Error {
  /** Identifies the error where `instanceof` cannot: Next loads its own copy of this module. */
  readonly isLabelError = true;
  /** Where in a table or a PDF the trouble is. */
  place?: { row: number; column?: string } | { page: number };

  constructor(
    readonly code: LabelErrorCode,
    message: string,
    readonly field?: string,
  ) {
    super(message);
  }
}

export function isLabelError(error: unknown): error is LabelError {
  return error instanceof Error && "isLabelError" in error;
}

/** The error with the page of a PDF that caused it. */
export function onPage(error: unknown, page: number): unknown {
  if (!isLabelError(error)) return error;
  return Object.assign(new LabelError(error.code, `Page ${page}: ${error.message}`, error.field), {
    place: { page },
  });
}
