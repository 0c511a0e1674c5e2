import { hasSecret } from "@/label/words";
import { signatureOf } from "@/server/core/audit/actor";
import { change } from "@/server/core/database/change";
import type { Printer } from "@/server/core/database/generated/client";
import { newId } from "@/server/core/database/ids";
import { type HubError, toHubError } from "@/server/core/errors";
import { oneLine } from "@/server/core/schemas";
import type { Caller } from "@/server/identity/caller/caller";
import { listedPrinters } from "@/server/identity/caller/reach";
import { announceState } from "../job-states";
import { describing } from "../job-text";
import { printersFor } from "../printers/find";
import { standInFor } from "../printers/virtual";
import type { Printing } from "../printing";
import { type Accepted, type Order, printOptions } from "./schemas";
import { receiptFor } from "./submit";
import { choosePrinter } from "./target";

/** A refusal spends no quota, so this bounds what one caller's refusals write. */
const LISTED = { count: 100, seconds: 3600 };

/** As much as can be made out of a refused request. */
export interface Refused {
  title: string;
  printer?: string;
  /** With it, the job can be printed again. */
  order?: Order;
}

/** The printer that was meant, or else one among whose jobs its owner would look. */
async function printerToShow(hub: Printing, caller: Caller, named: string | undefined): Promise<Printer> {
  try {
    return await choosePrinter(hub, caller, named, "print");
  } catch (error) {
    if (![404, 422].includes(toHubError(error).status)) throw error;
    const [usable, listed] = [await printersFor(hub, caller, "print"), listedPrinters(caller)];
    const printer =
      usable.find(({ isDefault }) => isDefault) ??
      usable[0] ??
      (await hub.db.printer.findFirst({
        where: {
          organizationId: caller.organizationId,
          removedAt: { not: null },
          id: listed.length > 0 ? { in: listed } : undefined,
        },
        orderBy: { removedAt: "desc" },
      }));
    if (!printer) throw error;
    return printer;
  }
}

/**
 * Keeps a refusal as a failed job, for an app that cannot take an error. The job has no labels, so it cannot be
 * resumed: only a retry prints it, and that passes every check and limit. In a flood, the last such job answers.
 */
export async function failedJob(
  hub: Printing,
  caller: Caller,
  error: HubError,
  makeOut: () => Promise<Refused>,
): Promise<Accepted> {
  const { organizationId, userId } = caller;
  const sender = { organizationId, userId, apiKeyId: caller.key?.id ?? null };
  const earlier = { where: { ...sender, state: "failed", labelCount: 0 }, orderBy: { id: "desc" } } as const;
  const { allowed, remaining } = await hub.limiter.take("refused_jobs", caller.id, LISTED);
  const last = allowed ? null : await hub.db.job.findFirst(earlier);
  if (last) return receiptFor(last);

  const { title, printer: named, order } = await makeOut();
  const meant = await printerToShow(hub, caller, named && oneLine(named));
  const printer = caller.key?.kind === "test" ? await standInFor(hub, meant) : meant;
  const document = order?.content.document;
  const shown = document && hasSecret(document) ? undefined : oneLine(title, 80);
  const { folded, ...described } = await describing(document, shown);
  const flood = remaining > 0 ? "" : " So many labels are being refused that not all are listed.";
  return change(hub, async (tx) => {
    const job = await tx.db.job.create({
      data: {
        ...sender,
        id: newId(),
        printerId: printer.id,
        state: "failed",
        finishedAt: new Date(),
        errorCode: error.code,
        errorMessage: oneLine(error.message, 1000) + flood,
        ...described,
        text: { create: { organizationId, folded } },
        labelCount: 0,
        sentBy: signatureOf(caller),
        sourceIp: caller.sourceIp,
        templateKey: order?.templateKey,
        expectedMedia: order?.media,
        options: order?.options ?? printOptions.parse({}),
        content: order && { create: { document: order.content.document, file: order.content.file } },
      },
    });
    await announceState(tx, job, null);
    return receiptFor(job);
  });
}
