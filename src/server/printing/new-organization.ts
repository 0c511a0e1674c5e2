import type { z } from "zod";
import { DEFAULT_ORGANIZATION } from "@/server/core/audit/actor";
import { audit } from "@/server/core/audit/record";
import { change } from "@/server/core/database/change";
import type { Organization } from "@/server/core/database/generated/client";
import type { Caller } from "@/server/identity/caller/caller";
import type { Identity } from "@/server/identity/identity";
import { addAdminInvitation, addOrganization, type newOrganization } from "@/server/identity/organizations";
import type { Invited } from "@/server/identity/people/invitations";
import { addVirtualPrinter } from "./printers/virtual";

// Every organization starts with one virtual printer.

export function createOrganization(
  hub: Identity,
  caller: Caller,
  input: z.infer<typeof newOrganization>,
): Promise<{ row: Organization; invited: Invited }> {
  return change(hub, async (tx) => {
    const row = await addOrganization(hub, tx, input);
    await addVirtualPrinter(hub, tx, row.id);
    await audit(tx, caller, "organization.created", row);
    return { row, invited: await addAdminInvitation(tx, caller, row.id) };
  });
}

export function seedDefaultOrganization(hub: Identity): Promise<void> {
  return change(hub, async (tx) => {
    if (await tx.db.organization.findUnique({ where: { id: DEFAULT_ORGANIZATION } })) return;
    await addOrganization(hub, tx, { id: DEFAULT_ORGANIZATION, name: "Label Hub" });
    await addVirtualPrinter(hub, tx, DEFAULT_ORGANIZATION);
  });
}
