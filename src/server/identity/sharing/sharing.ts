import { z } from "zod";
import { change } from "@/server/core/database/change";
import { invalid } from "@/server/core/errors";
import { givenTime, id, isoOf, parseTime, time } from "@/server/core/schemas";
import { idOf } from "../access/decide";
import { sameTuple, setGrant } from "../access/grants";
import { namesOf } from "../access/names";
import type { Caller } from "../caller/caller";
import type { Identity } from "../identity";
import { keyFor } from "../keys/read";
import { groupFor } from "../people/groups";
import { memberFor, rolesIn } from "../people/members";
import { endOf, hasEnded, until } from "../relations/end-date";
import { RELATIONS } from "../relations/relations";

export const shared = z.strictObject({ type: z.enum(["printer", "template", "tool"]), id });
/** What the caller is known to own. `object` is its reference in tuples. */
export type Owned = Pick<z.infer<typeof shared>, "type"> & { object: string };

export const relation = z.enum(["owner", "operator", "editor", "viewer", "executor", "withheld"]);

export const subject = z
  .string()
  .regex(
    /^(everyone|members|service_keys|(user|group|key):[\w-]{1,100})$/,
    "must be user:<id>, group:<id>, members or everyone; for a tool also key:<id> or service_keys",
  );

export const endDate = givenTime.nullish().describe("When the grant ends. Left out or null, it has no end.");

export const sharee = z.object({ subject: z.string(), name: z.string() });

export const grant = sharee
  .extend({
    relation,
    mapped: z.boolean().describe("Given by the sign-in mapping, which may take it away."),
    expires_at: time.nullable(),
    expired: z.boolean().describe("It gives nothing any more, and is listed until it is renewed or removed."),
  })
  .meta({ id: "Grant" });

const CROWDS = new Map([
  ["everyone", "viewer"],
  ["members", "member"],
  ["service_keys", "service"],
]);

function userOf(subject: string, organizationId: string): string {
  if (CROWDS.has(subject)) return `organization:${organizationId}#${CROWDS.get(subject)}`;
  return subject.startsWith("group:") ? `${subject}#member` : subject;
}

function subjectOf(user: string): string {
  const [object = "", relation] = user.split("#");
  return (
    (object.startsWith("organization:") && [...CROWDS].find(([, one]) => one === relation)?.[0]) || object
  );
}

/** What the model admits. A crowd owns nothing, and a key's printers are part of the key. */
function grantable(type: z.infer<typeof shared>["type"], subject: string): readonly string[] {
  if (type === "tool") return CROWDS.has(subject) ? ["executor"] : ["executor", "withheld"];
  if (/^(key:|service_keys)/.test(subject)) throw invalid("subject", "only a tool is shared with keys");
  return RELATIONS[type].slice(subject === "everyone" ? 2 : subject === "members" ? 1 : 0);
}

/** Whom the caller can share with. */
export async function listSharees(
  hub: Identity,
  { organizationId }: Caller,
): Promise<z.infer<typeof sharee>[]> {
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

export async function listGrants(hub: Identity, { object }: Owned): Promise<z.infer<typeof grant>[]> {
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
      expires_at: isoOf(endOf(tuple)),
      expired: hasEnded(tuple),
    }))
    .sort((a, b) => a.subject.charCodeAt(0) - b.subject.charCodeAt(0) || a.name.localeCompare(b.name));
}

/** With no relation, it takes the subject's grant away. */
export async function share(
  hub: Identity,
  caller: Caller,
  { type, object }: Owned,
  { subject, relation, expires_at }: { subject: string; relation: string | null; expires_at?: string | null },
): Promise<void> {
  const possible = grantable(type, subject);
  if (relation && !possible.includes(relation)) throw invalid("relation", `must be ${possible.join(" or ")}`);
  const end = expires_at ? parseTime(expires_at) : undefined;
  if (end && relation === "owner")
    throw invalid("expires_at", "is not for an owner, who could take it away again");
  if (end && relation === "withheld") throw invalid("expires_at", "is only for a grant, not for withholding");
  if (end && end <= new Date()) throw invalid("expires_at", "is in the past");
  await change(hub, async (tx) => {
    if (relation && subject.startsWith("user:")) await memberFor(hub, tx, caller, idOf(subject));
    if (relation && subject.startsWith("group:")) await groupFor(tx.db, caller, idOf(subject));
    if (relation && subject.startsWith("key:") && (await keyFor(tx.db, caller, idOf(subject))).ownerId) {
      throw invalid("subject", "a personal key has the tools of its owner");
    }
    const user = userOf(subject, caller.organizationId);
    await setGrant(hub, tx, caller, { user, relation, object, condition: end && until(end) });
  });
}
