import { checkContent } from "@/label/check";
import { pageCount } from "@/label/document";
import type { Printer } from "@/server/core/database/generated/client";
import { HubError } from "@/server/core/errors";
import type { Caller } from "@/server/identity/caller/caller";
import { standInFor, VIRTUAL_DEFAULTS } from "../printers/virtual";
import type { Printing } from "../printing";
import { type RollSurface, surfaceOf } from "../rolls/surface";
import { stamped } from "../templates/stamp";
import type { Order } from "./schemas";
import { choosePrinter, mismatchOf, optionsOn, surfaceFor } from "./target";

const MAX_LABELS = 10_000;

/** An order that can be stored. */
export interface Checked {
  order: Order;
  printer: Printer;
  /** Null while the printer's roll is not known. */
  surface: RollSurface | null;
  /** What the job has to wait for. */
  mismatch: HubError | null;
  labelCount: number;
}

export function requireFewEnough(labelCount: number): void {
  if (labelCount > MAX_LABELS)
    throw new HubError("limit_exceeded", `That is ${labelCount} labels. A job can have ${MAX_LABELS}.`);
}

/** Finds the order's printer and roll, and makes sure that every label can be drawn. It stores no job. */
export async function checkOrder(hub: Printing, caller: Caller, order: Order): Promise<Checked> {
  const { options, media: expected = null } = order;
  const labelCount = pageCount(order.content) * options.copies;
  requireFewEnough(labelCount);
  let printer = await choosePrinter(hub, caller, order.printer, "print");
  if (caller.key?.kind === "test") printer = await standInFor(hub, printer);
  // The roll may have been changed a moment ago.
  if (mismatchOf(printer, expected) && order.on_tape_mismatch === "fail")
    printer = await hub.queue.refresh(printer.id);
  const mismatch = mismatchOf(printer, expected);
  if (mismatch && order.on_tape_mismatch === "fail") throw mismatch;
  const surface = surfaceFor(printer, expected, options);
  const content = await stamped(hub, caller, order.content, options.copies);
  // On an unknown roll everything is checked but the fit.
  const tried = surface ?? surfaceOf(VIRTUAL_DEFAULTS.model, VIRTUAL_DEFAULTS.media, false);
  if (tried) await checkContent(content, tried, { fit: surface !== null });
  return {
    order: { ...order, content, options: optionsOn(printer, options) },
    printer,
    surface,
    mismatch,
    labelCount,
  };
}
