import type { Printer } from "@/server/core/database/generated/client";
import { HubError } from "@/server/core/errors";
import { heldOn, holds } from "@/server/identity/access/decide";
import type { Caller } from "@/server/identity/caller/caller";
import { listedPrinters } from "@/server/identity/caller/reach";
import type { Identity } from "@/server/identity/identity";
import type { RelationOf } from "@/server/identity/relations/relations";
import { formerIdOf, isVirtual } from "./schemas";

/** `print` sends it a new job. `operate` acts on its queue and on the jobs in it. */
export type PrinterAction = "view" | "print" | "operate" | "manage";

const NEEDS: Record<PrinterAction, [RelationOf<"printer">, string]> = {
  view: ["viewer", "see"],
  print: ["operator", "print on"],
  operate: ["operator", "run the queue of"],
  manage: ["owner", "manage"],
};

/** A key's own limits, which come on top of the access model. */
function refusal(caller: Caller, printer: Printer, action: PrinterAction): HubError | null {
  const isTest = caller.key?.kind === "test";
  // That is where a test key's jobs go, whichever printers it lists.
  if (isTest && isVirtual(printer)) return null;
  if (isTest && action === "operate") {
    return new HubError("printer_not_allowed", "A test key cannot act on a real printer or its jobs.");
  }
  const listed = listedPrinters(caller);
  if (listed.length === 0 || listed.includes(printer.id)) return null;
  return new HubError(
    "printer_not_allowed",
    "This key may not use that printer. An admin can add it to the key.",
  );
}

export async function requireAccess(
  hub: Identity,
  caller: Caller,
  printer: Printer,
  action: PrinterAction,
): Promise<void> {
  const error = refusal(caller, printer, action);
  if (error) throw error;
  const [relation, verb] = NEEDS[action];
  if (!(await holds(hub, caller, relation, "printer", printer.id))) {
    throw new HubError(
      "printer_not_allowed",
      `You may not ${verb} that printer. An admin can share it with you.`,
    );
  }
}

export async function printerFor(
  hub: Identity,
  caller: Caller,
  idOrSlug: string,
  action: PrinterAction,
): Promise<Printer> {
  const where = { organizationId: caller.organizationId, removedAt: null };
  const printer =
    (await hub.db.printer.findFirst({ where: { ...where, OR: [{ id: idOrSlug }, { slug: idOrSlug }] } })) ??
    (await hub.db.printer.findMany({ where })).find((row) => formerIdOf(row) === idOrSlug);
  if (!printer)
    throw new HubError("printer_not_found", "There is no such printer. /api/printers lists them.");
  await requireAccess(hub, caller, printer, action);
  return printer;
}

async function allowedOf(
  hub: Identity,
  caller: Caller,
  all: Printer[],
  action: PrinterAction,
): Promise<Printer[]> {
  const held = await heldOn(hub, caller, NEEDS[action][0], "printer", all);
  return all.filter((printer) => held.has(printer.id) && !refusal(caller, printer, action));
}

/** Newest first. */
export async function printersFor(hub: Identity, caller: Caller, action: PrinterAction): Promise<Printer[]> {
  const all = await hub.db.printer.findMany({
    where: { organizationId: caller.organizationId, removedAt: null },
    orderBy: { id: "desc" },
  });
  return allowedOf(hub, caller, all, action);
}

/** The printers whose jobs and events the caller may see, removed ones too. Null stands for all. */
export async function visiblePrinterIds(hub: Identity, caller: Caller): Promise<string[] | null> {
  const all = await hub.db.printer.findMany({ where: { organizationId: caller.organizationId } });
  const visible = await allowedOf(hub, caller, all, "view");
  const isAdmin = (caller.role ?? "admin") === "admin" && listedPrinters(caller).length === 0;
  // Anybody else's list is spelt out, or it would cover a printer that is added a moment later.
  return isAdmin && visible.length === all.length ? null : visible.map(({ id }) => id);
}
