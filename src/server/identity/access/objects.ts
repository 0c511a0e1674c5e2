import type { Tables } from "@/server/core/database/open";

/** All that this floor knows of what is shared. The slug is null once it has been removed. */
export interface SharedObject {
  id: string;
  organizationId: string;
  name: string;
  slug: string | null;
}

export async function sharedObjects(
  db: Tables,
  type: "printer" | "template",
  where: { organizationId: string } | { id: { in: string[] } },
): Promise<SharedObject[]> {
  if (type === "printer")
    return db.printer.findMany({ where, select: { id: true, organizationId: true, name: true, slug: true } });
  const rows = await db.template.findMany({
    where,
    select: { id: true, organizationId: true, name: true, key: true },
  });
  return rows.map(({ key: slug, ...row }) => ({ ...row, slug }));
}
