import { chunks, distinct } from "@/fga/lists";
import { textOf, typeOf } from "@/fga/tuple";
import { idOf } from "../access/decide";
import { sharedObjects } from "../access/objects";
import { toolsOf } from "../access/tools";
import type { Identity } from "../identity";
import { rolesIn } from "../people/members";
import type { Tuple } from "../relations/relations";
import type { TupleFilter } from "../relations/tuples";

/** An external server is asked this many things at once. */
const AT_ONCE = 10;
const IDS_IN_QUERY = 500;

/** What an organization has now, or still has a row for, by its reference in tuples. */
export type Known = Map<string, { name: string; username?: string; isGone?: boolean }>;

export async function knownIn({ db, relations }: Identity, organizationId: string): Promise<Known> {
  const where = { organizationId };
  const known: Known = new Map();
  const { name } = await db.organization.findUniqueOrThrow({ where: { id: organizationId } });
  known.set(`organization:${organizationId}`, { name });
  for (const { id, name } of await db.group.findMany({ where })) known.set(`group:${id}`, { name });
  for (const { id, name } of toolsOf(organizationId)) known.set(`tool:${id}`, { name });
  for (const type of ["printer", "template"] as const) {
    for (const { id, name, slug } of await sharedObjects(db, type, where))
      known.set(`${type}:${id}`, { name, isGone: !slug });
  }
  const select = { id: true, name: true, revokedAt: true, retiredAt: true };
  for (const { id, name, revokedAt, retiredAt } of await db.apiKey.findMany({ where, select }))
    known.set(`key:${id}`, { name, isGone: Boolean(revokedAt ?? retiredAt) });
  const people = [...(await rolesIn(relations, organizationId)).keys()];
  for (const { id, name, username } of await db.user.findMany({ where: { id: { in: people } } }))
    known.set(`user:${id}`, { name, username });
  return known;
}

async function readAll(hub: Identity, filters: TupleFilter[]): Promise<Tuple[]> {
  const found: Tuple[][] = [];
  for (const some of chunks(filters, AT_ONCE))
    found.push(...(await Promise.all(some.map((filter) => hub.relations.read(filter)))));
  return found.flat();
}

/** The organizations that have, or once had, each of these objects. Its row or the audit log tells. */
async function homesOf({ db }: Identity, objects: string[]): Promise<{ id: string | null; home: string }[]> {
  const homes = [];
  for (const ids of chunks(objects.map(idOf), IDS_IN_QUERY)) {
    const query = { where: { id: { in: ids } }, select: { id: true, organizationId: true } };
    const made = await db.auditEvent.findMany({
      where: { targetId: { in: ids }, action: { in: ["group.created", "template.created"] } },
    });
    homes.push(
      ...(await db.group.findMany(query)),
      ...(await db.printer.findMany(query)),
      ...(await db.template.findMany(query)),
      ...made.map(({ targetId: id, organizationId }) => ({ id, organizationId })),
    );
  }
  return homes.map(({ id, organizationId: home }) => ({ id, home }));
}

/**
 * Every tuple of one organization. A store is read by object or by user, never by organization, so an object that
 * is gone is found through those who still hold something on it.
 */
export async function allGrants(hub: Identity, organizationId: string, known: Known): Promise<Tuple[]> {
  const organization = `organization:${organizationId}`;
  const ofTypes = (...types: string[]): string[] =>
    [...known.keys()].filter((one) => types.includes(typeOf(one)));
  const on = (objects: string[]): Promise<Tuple[]> =>
    readAll(
      hub,
      objects.map((object) => ({ object })),
    );
  const people = ofTypes("user");
  const crowds = [organization, ...ofTypes("group")].map((one) => `${one}#member`);
  const held = await readAll(hub, [
    ...people.map((user) => ({ user, object: "group:" })),
    ...[...people, ...crowds, organization, `${organization}#viewer`].flatMap((user) =>
      ["printer:", "template:"].map((object) => ({ user, object })),
    ),
  ]);
  const astray = held.filter(({ object }) => !known.has(object));
  const unknown = distinct(astray.map(({ object }) => object));
  const homes = await homesOf(hub, unknown);

  const tuples = await on(ofTypes("organization", "group", "printer", "template", "tool"));
  for (const object of unknown) {
    const claims = homes.filter(({ id }) => id === idOf(object)).map(({ home }) => home);
    if (claims.some((home) => home !== organizationId)) continue;
    const all = await on([object]);
    claims.push(...all.filter(({ relation }) => relation === "organization").map(({ user }) => idOf(user)));
    if (claims.some((home) => home !== organizationId)) continue;
    // Of an object that nobody claims, only what this organization's own people and groups hold.
    tuples.push(...(claims.length > 0 ? all : astray.filter((one) => one.object === object)));
  }
  return tuples
    .filter(({ user, relation }) => !(user === organization && relation === "organization"))
    .sort((a, b) => (textOf(a) < textOf(b) ? -1 : 1));
}
