import type { HubError } from "@/server/core/errors";
import type { Attributes } from "./codec";

export const Operation = {
  printJob: 0x02,
  validateJob: 0x04,
  createJob: 0x05,
  sendDocument: 0x06,
  cancelJob: 0x08,
  getJobAttributes: 0x09,
  getJobs: 0x0a,
  getPrinterAttributes: 0x0b,
  cancelMyJobs: 0x39,
  closeJob: 0x3b,
  identifyPrinter: 0x3c,
} as const;

export const Status = {
  ok: 0x0000,
  okIgnoring: 0x0001,
  badRequest: 0x0400,
  forbidden: 0x0401,
  notPossible: 0x0404,
  notFound: 0x0406,
  tooLarge: 0x0408,
  formatNotSupported: 0x040a,
  attributesNotSupported: 0x040b,
  charsetNotSupported: 0x040d,
  compressionNotSupported: 0x040f,
  compressionError: 0x0410,
  formatError: 0x0411,
  unprintable: 0x041b,
  accountLimitReached: 0x041e,
  /** CUPS holds a job for this code of its own, and takes the standard one for the end of the job. */
  cupsAccountLimitReached: 0x049e,
  internalError: 0x0500,
  operationNotSupported: 0x0501,
  unavailable: 0x0502,
  versionNotSupported: 0x0503,
  busy: 0x0507,
  jobCancelled: 0x0508,
  oneDocumentOnly: 0x0509,
} as const;

/** A refusal that only IPP has a word for. */
export class IppError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly unsupported?: Attributes,
  ) {
    super(message);
  }
}

const BY_HTTP_STATUS: Partial<Record<HubError["status"], number>> = {
  403: Status.forbidden,
  404: Status.notFound,
  409: Status.notPossible,
  413: Status.tooLarge,
  422: Status.unprintable,
  429: Status.busy,
  503: Status.unavailable,
};

/** A client sends again after `busy` or `unavailable`, and gives up after the others. */
export function ippStatusOf({ status, code, detail }: HubError, userAgent?: string | null): number {
  if (detail?.limit === "daily_label_quota")
    return userAgent?.startsWith("CUPS/") ? Status.cupsAccountLimitReached : Status.accountLimitReached;
  if (code === "validation_error" && detail?.field === "file") return Status.formatError;
  return BY_HTTP_STATUS[status] ?? Status.internalError;
}
