import { change } from "../database/change";
import { addVirtualPrinter } from "../printers/virtual";
import type { Store } from "../runtime";

export const DEFAULT_ORGANIZATION = "default";

/** A new hub has one organization with one virtual printer. */
export function seedDefaultOrganization(hub: Store): Promise<void> {
  return change(hub, async (tx) => {
    if (await tx.db.organization.findUnique({ where: { id: DEFAULT_ORGANIZATION } })) return;
    await tx.db.organization.create({ data: { id: DEFAULT_ORGANIZATION, name: "Default", settings: {} } });
    await addVirtualPrinter(tx, DEFAULT_ORGANIZATION);
  });
}
