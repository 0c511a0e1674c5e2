import type { Caller } from "../auth/caller";
import type { Printer } from "../database/generated/client";
import { HubError } from "../errors";
import { isVirtual } from "../printers/schemas";
import type { Store } from "../runtime";
import { strings } from "../schemas";

/** `print` sends it a new job. `operate` acts on its queue and on the jobs in it. */
export type PrinterAction = "view" | "print" | "operate" | "manage";

function listedPrinters({ key }: Caller): string[] {
  return strings.parse(key?.allowedPrinterIds ?? []);
}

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
  _hub: Store,
  caller: Caller,
  printer: Printer,
  action: PrinterAction,
): Promise<void> {
  const error = refusal(caller, printer, action);
  if (error) throw error;
}

export async function printerFor(
  hub: Store,
  caller: Caller,
  idOrSlug: string,
  action: PrinterAction,
): Promise<Printer> {
  const printer = await hub.db.printer.findFirst({
    where: {
      organizationId: caller.organizationId,
      removedAt: null,
      OR: [{ id: idOrSlug }, { slug: idOrSlug }],
    },
  });
  if (!printer)
    throw new HubError("printer_not_found", "There is no such printer. /api/printers lists them.");
  await requireAccess(hub, caller, printer, action);
  return printer;
}

/** Newest first. */
export async function printersFor(hub: Store, caller: Caller, action: PrinterAction): Promise<Printer[]> {
  const all = await hub.db.printer.findMany({
    where: { organizationId: caller.organizationId, removedAt: null },
    orderBy: { id: "desc" },
  });
  return all.filter((printer) => !refusal(caller, printer, action));
}

/** The printers whose jobs and events the caller may see, removed ones too. Null stands for all. */
export async function visiblePrinterIds(hub: Store, caller: Caller): Promise<string[] | null> {
  if (listedPrinters(caller).length === 0) return null;
  const all = await hub.db.printer.findMany({ where: { organizationId: caller.organizationId } });
  return all.filter((printer) => !refusal(caller, printer, "view")).map(({ id }) => id);
}

/** For what would reach past a key's list of printers, such as adding the same printer again. */
export function requireAllPrinters(caller: Caller, toDo: string): void {
  if (listedPrinters(caller).length > 0) {
    throw new HubError("printer_not_allowed", `A key that is limited to some printers cannot ${toDo}.`);
  }
}
