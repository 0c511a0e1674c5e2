import { type Actor, DEFAULT_ORGANIZATION, systemActor } from "@/server/core/audit/actor";
import { change, type Change } from "@/server/core/database/change";
import type { User } from "@/server/core/database/generated/client";
import { newId } from "@/server/core/database/ids";
import { HubError } from "@/server/core/errors";
import { oneLine } from "@/server/core/schemas";
import { changeGrants, sameTuple } from "../access/grants";
import { sharedObjects } from "../access/objects";
import type { Identity } from "../identity";
import { auditRename } from "../people/account";
import { addGroup, groupNamed } from "../people/groups";
import type { Tuple } from "../relations/relations";
import { type Claims, type MappedRelation, readMapping, relationsFor, type Rule } from "./mapping";

/** A person as another service vouches for them. They are known by `subject`, never by name or address. */
export interface Arrival {
  method: "oidc" | "proxy";
  subject: string;
  username: string;
  name?: string;
  email?: string;
  claims: Claims;
  /** Tells a later request that nothing has changed. */
  claimsDigest?: string;
}

async function objectOf(
  tx: Change,
  actor: Actor,
  { type, named }: MappedRelation,
): Promise<string | undefined> {
  const { organizationId } = actor;
  const found =
    type === "group"
      ? ((await groupNamed(tx.db, organizationId, named)) ?? (await addGroup(tx, actor, named)))
      : type === "printer" || type === "template"
        ? (await sharedObjects(tx.db, type, { organizationId })).find(({ slug }) => slug === named)
        : { id: organizationId };
  return found ? `${type}:${found.id}` : undefined;
}

/** Grants what the mapping gives now, and takes away what it gave before and no longer does. */
async function applyMapping(
  hub: Identity,
  tx: Change,
  person: User,
  relations: MappedRelation[],
): Promise<void> {
  const user = `user:${person.id}`;
  const before = await tx.db.mappedGrant.findMany({ where: { user } });
  const id = { in: [...relations, ...before].map(({ organizationId }) => organizationId) };
  for (const organization of await tx.db.organization.findMany({ where: { id } })) {
    const actor = systemActor(organization.id, "sign-in mapping");
    const writes: Tuple[] = [];
    const want = (relation: string, object: string): void => {
      if (!writes.some((one) => sameTuple(one, { user, relation, object })))
        writes.push({ user, relation, object });
    };
    for (const one of relations.filter(({ organizationId }) => organizationId === organization.id)) {
      const object = await objectOf(tx, actor, one);
      if (object) want(one.relation, object);
      else
        hub.log.warn({ object: `${one.type}:${one.named}` }, "The sign-in mapping names what does not exist");
    }
    // A grant inside an organization is of use only to those who are in it.
    if (writes.length > 0 && !writes.some(({ object }) => object.startsWith("organization:"))) {
      want("viewer", `organization:${organization.id}`);
    }
    const deletes = before
      .filter((old) => old.organizationId === organization.id && !writes.some((one) => sameTuple(one, old)))
      .map(({ relation, object }) => ({ user, relation, object }));
    await changeGrants(hub, tx, actor, { writes, deletes, mapped: true });
  }
}

/** Makes or updates the person's account, and their mapped grants. The file is read anew each time. `usual` is for those whom it puts in no other organization. */
export async function arrive(hub: Identity, arrival: Arrival, usual: Rule[] = []): Promise<User> {
  const { method, subject, claims, claimsDigest } = arrival;
  let rules: Rule[];
  try {
    rules = readMapping(hub.settings.SSO_MAPPING_FILE);
  } catch (cause) {
    const message = "The hub cannot read its sign-in mapping. An admin finds the reason in its log.";
    throw new HubError("sign_in_unavailable", message, undefined, { cause });
  }
  const data = {
    username: oneLine(arrival.username),
    name: oneLine(arrival.name || arrival.username),
    email: arrival.email ? oneLine(arrival.email) : null,
    claimsDigest,
    lastSignInAt: new Date(),
  };
  const mapped = relationsFor(rules, claims);
  const isElsewhere = mapped.some(({ organizationId }) => organizationId !== DEFAULT_ORGANIZATION);
  return change(hub, async (tx) => {
    const where = { method_subject: { method, subject } };
    const before = await tx.db.user.findUnique({ where });
    const user = await tx.db.user.upsert({
      where,
      create: { ...data, id: newId(), method, subject },
      update: data,
    });
    if (before)
      await auditRename(hub, tx, systemActor(DEFAULT_ORGANIZATION, "sign-in mapping"), [before, user]);
    await applyMapping(hub, tx, user, isElsewhere ? mapped : [...relationsFor(usual, claims), ...mapped]);
    return user;
  });
}
