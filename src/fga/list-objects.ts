import { setImmediate } from "node:timers/promises";
import { checkMany } from "./check";
import type { Rewrite } from "./definition";
import { DEPTH_LIMIT, tooComplex } from "./fga-error";
import type { World } from "./world";
import { append, chunks, distinct } from "./lists";
import type { Model } from "./model";
import { kindOf, namesFor, splitUser, typeOf } from "./tuple";

export interface ObjectsQuestion {
  user: string;
  relation: string;
  type: string;
}

/** A way in which a user of some kind may come to have `relation` on an object of `type`. */
interface Way {
  type: string;
  relation: string;
  /** The relation of the tuple that it takes. A computed relation takes none. */
  through?: string;
  /** That tuple names the userset's object, not the userset. */
  asParent?: boolean;
}

const CHECKED_AT_ONCE = 500;

/** By kind of user, the ways that can end at the wanted relation. */
function waysTo(model: Model, wanted: Pick<Way, "type" | "relation">): Map<string, Way[]> {
  const ways = new Map<string, Way[]>();
  const kinds = new Set([`${wanted.type}#${wanted.relation}`]);
  function add(kind: string, way: Way): void {
    append(ways, kind, way);
    kinds.add(kind);
  }
  function follow(rewrite: Rewrite, type: string, relation: string): void {
    if ("this" in rewrite) {
      for (const kind of model.relation(type, relation).kinds)
        add(kind, { type, relation, through: relation });
    } else if ("computedUserset" in rewrite) {
      add(`${type}#${rewrite.computedUserset.relation}`, { type, relation });
    } else if ("tupleToUserset" in rewrite) {
      const through = rewrite.tupleToUserset.tupleset.relation;
      const inherited = rewrite.tupleToUserset.computedUserset.relation;
      for (const parent of model.parents(type, through, inherited)) {
        add(`${parent}#${inherited}`, { type, relation, through, asParent: true });
      }
    } else if ("difference" in rewrite) {
      follow(rewrite.difference.base, type, relation);
    } else {
      // Whoever is in an intersection is in its first branch.
      const parts = "union" in rewrite ? rewrite.union.child : rewrite.intersection.child.slice(0, 1);
      for (const part of parts) follow(part, type, relation);
    }
  }
  for (const kind of kinds) {
    const { object: type, relation } = splitUser(kind);
    if (relation) follow(model.relation(type, relation).rewrite, type, relation);
  }
  return ways;
}

/** The usersets that lie one tuple away from these users. */
async function stepFrom(world: World, ways: Map<string, Way[]>, users: Set<string>): Promise<string[]> {
  const byType = new Map<string, { user: string; through: string; relation: string }[]>();
  for (const user of users) {
    for (const { type, relation, through, asParent } of ways.get(kindOf(user)) ?? []) {
      if (through)
        append(byType, type, { user: asParent ? splitUser(user).object : user, through, relation });
    }
  }
  const reached: string[] = [];
  for (const [type, steps] of byType) {
    const gains = new Map<string, string[]>();
    for (const { user, through, relation } of steps) append(gains, `${user} ${through}`, relation);
    const stored = await world.reader.ofUsers({
      type,
      users: distinct(steps.map(({ user }) => user)),
      relations: distinct(steps.map(({ through }) => through)),
    });
    const contextual = world.contextual.filter(({ object }) => typeOf(object) === type);
    for (const { user, relation, object } of [...contextual, ...stored]) {
      for (const gained of gains.get(`${user} ${relation}`) ?? []) reached.push(`${object}#${gained}`);
    }
  }
  return reached;
}

/** Walks from the user towards the objects, and checks those that it finds. Yields them in batches. */
export async function* listObjects(world: World, question: ObjectsQuestion): AsyncGenerator<string[]> {
  const { user, relation, type } = question;
  world.model.relation(type, relation);
  world.model.requireUser(user);
  const ways = waysTo(world.model, question);
  const seen = new Set<string>();

  for (let level = new Set(namesFor(user)), depth = 0; level.size > 0; depth++) {
    if (depth > DEPTH_LIMIT) throw tooComplex();
    for (const one of level) {
      seen.add(one);
      for (const way of ways.get(kindOf(one)) ?? []) {
        const computed = `${splitUser(one).object}#${way.relation}`;
        if (!way.through && !seen.has(computed)) level.add(computed);
      }
    }
    const found = [...level].filter((one) => kindOf(one) === `${type}#${relation}`);
    for (const some of chunks(found, CHECKED_AT_ONCE)) {
      yield await checkMany(world, { user, relation, objects: some.map((one) => splitUser(one).object) });
      await setImmediate();
    }
    level = new Set((await stepFrom(world, ways, level)).filter((one) => !seen.has(one)));
  }
}
