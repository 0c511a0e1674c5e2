import { z } from "zod";
import type { Caller } from "../auth/caller";
import { change } from "../database/change";
import { invalid } from "../errors";
import { groupFor } from "../people/groups";
import { memberFor, rolesIn } from "../people/members";
import type { Store } from "../runtime";
import { id } from "../schemas";
import { templateFor } from "../templates/read";
import { idOf, RELATIONS } from "./decide";
import { sameTuple, setGrant } from "./grants";
import { namesOf } from "./names";
import { printerFor } from "./printers";

export const shared = z.strictObject({ type: z.enum(["printer", "template"]), id });
export const relation = z.enum(["owner", "operator", "editor", "viewer"]);

export const subject = z
  .string()
  .regex(
    /^(everyone|members|(user|group):[\w-]{1,100})$/,
    "must be user:<id>, group:<id>, members or everyone",
  );

export const sharee = z.object({ subject: z.string(), name: z.string() });

export const grant = sharee
  .extend({ relation, mapped: z.boolean().describe("Given by the sign-in mapping, which may take it away.") })
  .meta({ id: "Grant" });

/** The object's reference, if the caller owns it. */
export async function ownedBy(
  hub: Store,
  caller: Caller,
  { type, id }: z.infer<typeof shared>,
): Promise<string> {
  const row = await (type === "printer"
    ? printerFor(hub, caller, id, "manage")
    : templateFor(hub, caller, id, "own"));
  return `${type}:${row.id}`;
}

function userOf(subject: string, organizationId: string): string {
  if (subject === "everyone") return `organization:${organizationId}#viewer`;
  if (subject === "members") return `organization:${organizationId}#member`;
  return subject.startsWith("group:") ? `${subject}#member` : subject;
}

function subjectOf(user: string): string {
  if (user.startsWith("organization:")) return user.endsWith("#viewer") ? "everyone" : "members";
  return user.replace(/#.*/, "");
}

/** Whom the caller can share with. */
export async function listSharees(hub: Store, { organizationId }: Caller): Promise<z.infer<typeof sharee>[]> {
  const byName = { orderBy: { name: "asc" } } as const;
  const people = [...(await rolesIn(hub.relations, organizationId)).keys()];
  const groups = await hub.db.group.findMany({ where: { organizationId }, ...byName });
  const users = await hub.db.user.findMany({ where: { id: { in: people } }, ...byName });
  return [
    { subject: "everyone", name: "Everyone" },
    { subject: "members", name: "All members" },
    ...groups.map(({ id, name }) => ({ subject: `group:${id}`, name })),
    ...users.map(({ id, name, username }) => ({
      subject: `user:${id}`,
      name: name === username ? name : `${name} (${username})`,
    })),
  ];
}

export async function listGrants(
  hub: Store,
  caller: Caller,
  target: z.infer<typeof shared>,
): Promise<z.infer<typeof grant>[]> {
  const object = await ownedBy(hub, caller, target);
  const tuples = await hub.relations.read({ object });
  const mapped = await hub.db.mappedGrant.findMany({ where: { object } });
  const nameOf = await namesOf(
    hub.db,
    tuples.map(({ user }) => user),
  );
  return tuples
    .filter((tuple) => tuple.relation !== "organization")
    .map((tuple) => ({
      subject: subjectOf(tuple.user),
      name: nameOf(tuple.user),
      relation: relation.parse(tuple.relation),
      mapped: mapped.some((row) => sameTuple(row, tuple)),
    }))
    .sort((a, b) => a.subject.charCodeAt(0) - b.subject.charCodeAt(0) || a.name.localeCompare(b.name));
}

/** With no relation, it takes the subject's grant away. */
export async function share(
  hub: Store,
  caller: Caller,
  { subject, relation, ...target }: z.infer<typeof shared> & { subject: string; relation: string | null },
): Promise<void> {
  const object = await ownedBy(hub, caller, target);
  const all = RELATIONS[target.type];
  const possible: readonly string[] = all.slice(subject === "everyone" ? 2 : subject === "members" ? 1 : 0);
  if (relation && !possible.includes(relation)) throw invalid("relation", `must be ${possible.join(" or ")}`);
  await change(hub, async (tx) => {
    if (relation && subject.startsWith("user:")) await memberFor(hub, tx, caller, idOf(subject));
    if (relation && subject.startsWith("group:")) await groupFor(tx.db, caller, idOf(subject));
    await setGrant(hub, tx, caller, { user: userOf(subject, caller.organizationId), relation, object });
  });
}
