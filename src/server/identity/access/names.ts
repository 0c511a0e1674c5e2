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
  const select = { id: true, name: true } as const;
  const finders: Record<
    string,
    (where: { id: { in: string[] } }) => Promise<{ id: string; name: string }[]>
  > = {
    user: (where) => db.user.findMany({ where, select }),
    key: (where) => db.apiKey.findMany({ where, select }),
    group: (where) => db.group.findMany({ where, select }),
    printer: (where) => sharedObjects(db, "printer", where),
    template: (where) => sharedObjects(db, "template", where),
    organization: (where) => db.organization.findMany({ where, select }),
  };
  const names = new Map<string, string>();
  for (const [type, find] of Object.entries(finders)) {
    const ids = references.filter((one) => one.startsWith(`${type}:`)).map(idOf);
    if (ids.length === 0) continue;
    for (const { id, name } of await find({ id: { in: ids } })) names.set(`${type}:${id}`, name);
  }
  return (reference) => {
    const [object = "", relation = ""] = reference.split("#");
    if (object.startsWith("tool:")) return object.replace(/.*\//, "");
    return (object.startsWith("organization:") && CROWDS[relation]) || (names.get(object) ?? reference);
  };
}
