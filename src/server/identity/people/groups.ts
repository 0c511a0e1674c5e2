import { z } from "zod";
import type { Actor } from "@/server/core/audit/actor";
import { audit } from "@/server/core/audit/record";
import { change, type Change } from "@/server/core/database/change";
import type { Group } from "@/server/core/database/generated/client";
import { newId } from "@/server/core/database/ids";
import type { Tables } from "@/server/core/database/open";
import { HubError } from "@/server/core/errors";
import { strings } from "@/server/core/schemas";
import { idOf } from "../access/decide";
import { changeGrants, grantsTo, setGrant } from "../access/grants";
import type { Caller } from "../caller/caller";
import { requireWholeOrganization } from "../caller/reach";
import type { Identity } from "../identity";
import { memberFor, rolesIn } from "./members";

export const group = z
  .object({ id: z.string(), name: z.string(), member_ids: strings })
  .meta({ id: "Group" });

export async function groupFor(db: Tables, { organizationId }: Actor, id: string): Promise<Group> {
  const found = await db.group.findUnique({ where: { id, organizationId } });
  if (!found) throw new HubError("not_found", "There is no such group.");
  return found;
}

/** Names that differ only in case are the same group. */
export async function groupNamed(
  db: Tables,
  organizationId: string,
  name: string,
): Promise<Group | undefined> {
  const all = await db.group.findMany({ where: { organizationId } });
  return all.find((one) => one.name.toLowerCase() === name.toLowerCase());
}

export async function listGroups(
  hub: Identity,
  { organizationId }: Caller,
): Promise<z.infer<typeof group>[]> {
  const people = await rolesIn(hub.relations, organizationId);
  const groups: z.infer<typeof group>[] = [];
  for (const { id, name } of await hub.db.group.findMany({
    where: { organizationId },
    orderBy: { id: "desc" },
  })) {
    const tuples = await hub.relations.read({ object: `group:${id}` });
    groups.push({
      id,
      name,
      member_ids: tuples.map(({ user }) => idOf(user)).filter((one) => people.has(one)),
    });
  }
  return groups;
}

export async function addGroup(tx: Change, actor: Actor, name: string): Promise<Group> {
  const row = await tx.db.group.create({ data: { id: newId(), organizationId: actor.organizationId, name } });
  await audit(tx, actor, "group.created", row);
  return row;
}

function managing<Result>(
  hub: Identity,
  caller: Caller,
  work: (tx: Change) => Promise<Result>,
): Promise<Result> {
  requireWholeOrganization(caller, "manage groups");
  return change(hub, work);
}

async function requireFreeName(db: Tables, caller: Caller, name: string, id?: string): Promise<void> {
  const other = await groupNamed(db, caller.organizationId, name);
  if (other && other.id !== id) {
    throw new HubError("already_exists", `There is already a group named ${other.name}.`, { field: "name" });
  }
}

export function createGroup(hub: Identity, caller: Caller, name: string): Promise<z.infer<typeof group>> {
  return managing(hub, caller, async (tx) => {
    await requireFreeName(tx.db, caller, name);
    return { ...(await addGroup(tx, caller, name)), member_ids: [] };
  });
}

export function renameGroup(
  hub: Identity,
  caller: Caller,
  { id, name }: { id: string; name: string },
): Promise<void> {
  return managing(hub, caller, async (tx) => {
    const before = await groupFor(tx.db, caller, id);
    await requireFreeName(tx.db, caller, name, id);
    await tx.db.group.update({ where: { id }, data: { name } });
    await audit(tx, caller, "group.updated", { id, name }, { name: { from: before.name, to: name } });
  });
}

export function deleteGroup(hub: Identity, caller: Caller, id: string): Promise<void> {
  return managing(hub, caller, async (tx) => {
    await audit(tx, caller, "group.deleted", await groupFor(tx.db, caller, id));
    const members = await hub.relations.within(tx).read({ object: `group:${id}` });
    const grants = await grantsTo(hub, tx, caller.organizationId, `group:${id}#member`);
    await changeGrants(hub, tx, caller, { deletes: [...members, ...grants] });
    await tx.db.group.delete({ where: { id } });
  });
}

export function setInGroup(
  hub: Identity,
  caller: Caller,
  { id, user_id }: { id: string; user_id: string },
  inside: boolean,
): Promise<void> {
  return managing(hub, caller, async (tx) => {
    await groupFor(tx.db, caller, id);
    await memberFor(hub, tx, caller, user_id);
    const relation = inside ? "member" : null;
    await setGrant(hub, tx, caller, { user: `user:${user_id}`, relation, object: `group:${id}` });
  });
}
