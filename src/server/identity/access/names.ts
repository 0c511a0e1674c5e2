import type { Tables } from "@/server/core/database/open";
import { idOf } from "./decide";
import { sharedObjects } from "./objects";

const CROWDS: Record<string, string> = {
  viewer: "Everyone",
  member: "All members",
  service: "All service keys",
};

/** What people call the users and objects of tuples. What is gone keeps its reference. */
export async function namesOf(db: Tables, references: string[]): Promise<(reference: string) => string> {
  const query = (type: string) => ({
    where: { id: { in: references.filter((one) => one.startsWith(`${type}:`)).map(idOf) } },
    select: { id: true, name: true },
  });
  const rows = {
    user: await db.user.findMany(query("user")),
    key: await db.apiKey.findMany(query("key")),
    group: await db.group.findMany(query("group")),
    printer: await sharedObjects(db, "printer", query("printer").where),
    template: await sharedObjects(db, "template", query("template").where),
    organization: await db.organization.findMany(query("organization")),
  };
  const names = new Map<string, string>();
  for (const [type, found] of Object.entries(rows)) {
    for (const { id, name } of found) names.set(`${type}:${id}`, name);
  }
  return (reference) => {
    const [object = "", relation = ""] = reference.split("#");
    if (object.startsWith("tool:")) return object.replace(/.*\//, "");
    return (object.startsWith("organization:") && CROWDS[relation]) || (names.get(object) ?? reference);
  };
}
