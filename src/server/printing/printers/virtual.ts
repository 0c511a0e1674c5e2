import { z } from "zod";
import { findMedium, USUAL_MODEL } from "@/printer/families";
import { systemActor } from "@/server/core/audit/actor";
import { change, type Change } from "@/server/core/database/change";
import type { Printer } from "@/server/core/database/generated/client";
import { newId } from "@/server/core/database/ids";
import { HubError, invalid } from "@/server/core/errors";
import { id } from "@/server/core/schemas";
import { adopt } from "@/server/identity/access/grants";
import type { Caller } from "@/server/identity/caller/caller";
import type { Identity } from "@/server/identity/identity";
import type { Printing } from "../printing";
import { printerFor } from "./find";
import { isVirtual } from "./schemas";
import { announceChange } from "./status";
import { notVirtual } from "./virtual-output";

export const VIRTUAL_DEFAULTS = { model: USUAL_MODEL.id, media: USUAL_MODEL.usualMediumId };

export async function addVirtualPrinter(hub: Identity, tx: Change, organizationId: string): Promise<Printer> {
  const id = newId();
  const taken = await tx.db.printer.findFirst({ where: { organizationId, slug: "virtual" } });
  const slug = taken ? `virtual-${id.slice(-6)}` : "virtual";
  const printer = await tx.db.printer.create({
    data: {
      ...VIRTUAL_DEFAULTS,
      id,
      organizationId,
      slug,
      name: "Virtual printer",
      connection: { type: "virtual" },
    },
  });
  await adopt(hub, tx, systemActor(organizationId, "hub"), "printer", id);
  announceChange(tx, printer);
  return printer;
}

/** Where a test key's job for this printer goes: to a virtual one of the same model and roll if there is one. */
export async function standInFor(hub: Identity, printer: Printer): Promise<Printer> {
  if (isVirtual(printer)) return printer;
  const { organizationId } = printer;
  return change(hub, async (tx) => {
    const all = await tx.db.printer.findMany({
      where: { organizationId, removedAt: null },
      orderBy: { id: "asc" },
    });
    const virtual = all.filter(isVirtual);
    const twin = virtual.find(({ model, media }) => model === printer.model && media === printer.media);
    return twin ?? virtual[0] ?? addVirtualPrinter(hub, tx, organizationId);
  });
}

export const handling = z.strictObject({
  id,
  media: id.nullable().optional().describe("The roll to load. Null takes it out."),
  cover_open: z.boolean().optional(),
});

export async function handleVirtual(
  hub: Printing,
  caller: Caller,
  { id, media, cover_open }: z.infer<typeof handling>,
): Promise<Printer> {
  const printer = await printerFor(hub, caller, id, "operate");
  if (!isVirtual(printer)) throw notVirtual();
  if (media && !findMedium(printer.model, media))
    throw invalid("media", `is not a roll that ${printer.model} takes`);
  if (!(await hub.queue.ask(printer.id, { media, coverOpen: cover_open }))) {
    throw new HubError("invalid_state", "The virtual printer does not answer at the moment. Try again.");
  }
  return hub.db.printer.findUniqueOrThrow({ where: { id: printer.id } });
}
