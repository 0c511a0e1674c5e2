import { grantTools } from "@/server/identity/access/tools";
import { change, type Change } from "@/server/core/database/change";
import type { Organization } from "@/server/core/database/generated/client";
import { addVirtualPrinter } from "./printers/virtual";
import type { Store } from "@/server/api/runtime";

export const DEFAULT_ORGANIZATION = "default";

/** Every organization starts with one virtual printer. */
export async function addOrganization(
  hub: Store,
  tx: Change,
  data: { id: string; name: string },
): Promise<Organization> {
  const row = await tx.db.organization.create({ data: { ...data, settings: {} } });
  await addVirtualPrinter(hub, tx, row.id);
  await grantTools(hub, tx, row.id);
  return row;
}

export function seedDefaultOrganization(hub: Store): Promise<void> {
  return change(hub, async (tx) => {
    if (await tx.db.organization.findUnique({ where: { id: DEFAULT_ORGANIZATION } })) return;
    await addOrganization(hub, tx, { id: DEFAULT_ORGANIZATION, name: "Label Hub" });
  });
}
