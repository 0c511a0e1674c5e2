export const Exit = {
  failed: 1,
  badInput: 2,
  refused: 3,
  unavailable: 4,
  notPrinted: 5,
  stillWaiting: 6,
} as const;

export const EXIT_HELP = `Exit codes:
  0 done   1 failed   2 bad input   3 key refused   4 hub unreachable or busy
  5 the job ended without printing everything   6 --timeout passed and the job is still queued`;

/** Ends the command with a message and an exit code. */
export class Failure extends Error {
  constructor(
    readonly exitCode: number,
    message: string,
    /** The hub's `error_code`, where it gave one. */
    readonly code?: string,
  ) {
    super(message);
  }
}
