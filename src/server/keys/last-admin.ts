import { PERMISSIONS } from "../access/permissions";
import type { Tables } from "../database/open";
import { HubError } from "../errors";
import { strings } from "../schemas";
import { permissionsOf, statusOf } from "./admit";

async function hasAdmin(db: Tables, organizationId: string): Promise<boolean> {
  for (const key of await db.apiKey.findMany({
    where: { organizationId, kind: "secret", revokedAt: null },
  })) {
    const usable = statusOf(key) === "active" && strings.parse(key.allowedPrinterIds).length === 0;
    if (usable && (await permissionsOf(db, key)).size === PERMISSIONS.length) return true;
  }
  return false;
}

/** Does the work inside a transaction, which fails if the work took the last admin credential away. */
export async function keepingAnAdmin<Result>(
  db: Tables,
  organizationId: string,
  work: () => Promise<Result>,
): Promise<Result> {
  const had = await hasAdmin(db, organizationId);
  const result = await work();
  if (had && !(await hasAdmin(db, organizationId))) {
    throw new HubError(
      "last_admin",
      "That would leave nobody with full admin rights. Make another admin first.",
    );
  }
  return result;
}
