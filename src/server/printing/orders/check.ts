import { badPageOf } from "@/label/check";
import { type Content, pageCount } from "@/label/document";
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

/** Where an order is to print. */
interface Place {
  printer: Printer;
  /** Null while the printer's roll is not known. */
  surface: RollSurface | null;
  /** What the job has to wait for. */
  mismatch: HubError | null;
}

/** An order that can be stored. */
export interface Checked extends Place {
  order: Order;
  labelCount: number;
}

export function requireFewEnough(labelCount: number): void {
  if (labelCount > MAX_LABELS)
    throw new HubError("limit_exceeded", `That is ${labelCount} labels. A job can have ${MAX_LABELS}.`);
}

export function labelsIn({ content, options }: Order): number {
  const labelCount = pageCount(content) * options.copies;
  requireFewEnough(labelCount);
  return labelCount;
}

/** Finds the order's printer and roll, and makes sure that every label can be drawn. It stores no job. */
export async function checkOrder(hub: Printing, caller: Caller, order: Order): Promise<Checked> {
  const labelCount = labelsIn(order);
  const place = await placeOf(hub, caller, order);
  const content = await stamped(hub, caller, order.content, order.options.copies);
  const bad = await badPageOn(place, content);
  if (bad) throw bad.error;
  const options = optionsOn(place.printer, order.options);
  return { ...place, order: { ...order, content, options }, labelCount };
}

export async function placeOf(hub: Printing, caller: Caller, order: Order): Promise<Place> {
  const expected = order.media ?? null;
  let printer = await choosePrinter(hub, caller, order.printer, "print");
  if (caller.key?.kind === "test") printer = await standInFor(hub, printer);
  // The roll may have been changed a moment ago.
  if (mismatchOf(printer, expected) && order.on_tape_mismatch === "fail")
    printer = await hub.queue.refresh(printer.id);
  const mismatch = mismatchOf(printer, expected);
  if (mismatch && order.on_tape_mismatch === "fail") throw mismatch;
  return { printer, mismatch, surface: surfaceFor(printer, expected, order.options) };
}

/** On an unknown roll everything is checked but the fit. */
export async function badPageOn({ surface }: Place, content: Content): ReturnType<typeof badPageOf> {
  const tried = surface ?? surfaceOf(VIRTUAL_DEFAULTS.model, VIRTUAL_DEFAULTS.media, false);
  return tried && badPageOf(content, tried, { fit: surface !== null });
}
