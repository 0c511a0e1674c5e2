import { z } from "zod";
import { chunks, distinct } from "@/fga/lists";
import { textOf, typeOf } from "@/fga/tuple";
import { change } from "@/server/core/database/change";
import { HubError } from "@/server/core/errors";
import { sha256 } from "@/server/core/hashing";
import { isoOf, time } from "@/server/core/schemas";
import { idOf } from "../access/decide";
import { changeGrants } from "../access/grants";
import { namesOf } from "../access/names";
import type { Caller } from "../caller/caller";
import { requireWholeOrganization } from "../caller/reach";
import type { Identity } from "../identity";
import { endOf } from "../relations/end-date";
import { MAX_TUPLES_IN_WRITE } from "../relations/tuples";
import { allGrants, knownIn } from "./all-grants";

export const reviewedGrant = z
  .object({
    id: z.string(),
    user: z
      .string()
      .describe("Who holds it, as the tuple has it: `user:<id>`, `group:<id>#member` and so on."),
    name: z.string().nullable(),
    username: z.string().nullable(),
    relation: z.string(),
    object: z.string(),
    object_name: z.string().nullable(),
    mapped: z.boolean().describe("Given by the sign-in mapping."),
    expires_at: time.nullable(),
    gone: z
      .enum(["person", "group", "key", "object"])
      .nullable()
      .describe("What the organization no longer has."),
  })
  .meta({ id: "ReviewedGrant" });

type ReviewedGrant = z.infer<typeof reviewedGrant>;

const HOLDERS: Record<string, ReviewedGrant["gone"]> = { user: "person", key: "key" };

const withoutRelation = (user: string): string => user.replace(/#.*/, "");

/** By id. They come from the organization's own log, so that no other's names are shown. */
async function lastNames(
  { db }: Identity,
  organizationId: string,
  references: string[],
): Promise<Map<string | null, string | null>> {
  const events = await db.auditEvent.findMany({
    where: {
      organizationId,
      targetId: { in: distinct(references.map(idOf)) },
      action: { in: ["member.removed", "group.deleted", "template.deleted"] },
    },
  });
  return new Map(events.map(({ targetId, targetName }) => [targetId, targetName]));
}

/** Every role, place in a group and grant in the caller's organization. */
export async function reviewGrants(hub: Identity, caller: Caller): Promise<ReviewedGrant[]> {
  requireWholeOrganization(caller, "review access");
  const { organizationId } = caller;
  const known = await knownIn(hub, organizationId);
  const tuples = await allGrants(hub, organizationId, known);
  const mapped = new Set((await hub.db.mappedGrant.findMany({ where: { organizationId } })).map(textOf));
  const named = tuples.flatMap(({ user, object }) => [withoutRelation(user), object]);
  const former = await lastNames(
    hub,
    organizationId,
    named.filter((one) => !known.has(one)),
  );
  const nameOf = (one: string): string | null => known.get(one)?.name ?? former.get(idOf(one)) ?? null;
  const isGone = (one: string): boolean => known.get(one)?.isGone ?? !known.has(one);
  const crowdName = await namesOf(hub.db, []);
  return tuples.map((tuple) => {
    const { user, relation, object } = tuple;
    const holder = withoutRelation(user);
    return {
      ...{ id: sha256(textOf(tuple)), user, relation, object },
      name: holder === `organization:${organizationId}` ? crowdName(user) : nameOf(holder),
      username: known.get(holder)?.username ?? null,
      object_name: nameOf(object),
      mapped: mapped.has(textOf(tuple)),
      expires_at: isoOf(endOf(tuple)),
      gone: isGone(holder) ? (HOLDERS[typeOf(holder)] ?? "group") : isGone(object) ? "object" : null,
    };
  });
}

export async function listLeftovers(hub: Identity, caller: Caller): Promise<ReviewedGrant[]> {
  return (await reviewGrants(hub, caller)).filter(({ gone }) => gone);
}

/** Passes over an id that is not a leftover's, so that no grant in use can be taken this way. */
export async function removeLeftovers(hub: Identity, caller: Caller, ids: string[]): Promise<number> {
  const leftovers = (await listLeftovers(hub, caller)).filter(({ id }) => ids.includes(id));
  if (leftovers.length === 0) throw new HubError("not_found", "None of these grants is left over.");
  for (const some of chunks(leftovers, MAX_TUPLES_IN_WRITE)) {
    const deletes = some.map(({ user, relation, object }) => ({ user, relation, object }));
    await change(hub, (tx) => changeGrants(hub, tx, caller, { deletes }));
  }
  return leftovers.length;
}
