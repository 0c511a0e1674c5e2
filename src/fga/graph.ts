import type { Rewrite } from "./definition";
import { DEPTH_LIMIT, type FgaError } from "./fga-error";
import { append, distinct } from "./lists";
import { narrowRead } from "./narrow-read";
import { kindOf, splitUser, type Tuple, typeOf } from "./tuple";
import type { World } from "./world";

/** A relation on one object, or a part of its definition. It holds when any, or all, of its inputs do. */
export interface Gate {
  needs: "any" | "all";
  /** `object#relation`, on the gate of a whole relation. */
  name?: string;
  inputs: Wire[];
  outputs: Wire[];
  /** Tuples that name a sought user outright. */
  grants: Tuple[];
  /** Reads still to come, each of which may add inputs or grants. */
  unread: number;
  /** It lies past the depth limit, and its definition was not opened. */
  tooDeep: boolean;
  /** The condition of one of its tuples could not be evaluated. Others may still make it hold, but nothing can deny it. */
  failure?: FgaError;
}

export interface Wire {
  from: Gate;
  to: Gate;
  negated?: boolean;
  /** The tuple that leads from one object to the other. */
  tuple?: Tuple;
}

interface Place {
  object: string;
  relation: string;
  depth: number;
}

interface Lookup {
  gate: Gate;
  object: string;
  relation: string;
  kinds: string[];
  /** Of those kinds, only these. */
  users?: string[];
  found(tuple: Tuple): void;
}

/** Whom the graph is about: these very users, or everyone of these kinds. */
export type Sought = { users: string[] } | { kinds: string[] };

/**
 * The relations that a question depends on. Each is opened once, however many ways lead to it. The graph grows
 * outwards, and one read serves a whole level. What needs no read is opened at once.
 */
export class Graph {
  readonly gates: Gate[] = [];
  readonly #named = new Map<string, Gate>();
  readonly #contextual = new Map<string, Tuple[]>();
  #unopened: [Gate, Place][] = [];
  readonly #waiting: Record<"users" | "kinds", Lookup[]> = { users: [], kinds: [] };

  constructor(
    private readonly world: World,
    private readonly sought: Sought,
    /** What a computed relation adds to the depth. */
    private readonly computedStep: 0 | 1 = 0,
  ) {
    for (const tuple of world.contextual)
      append(this.#contextual, `${tuple.object}#${tuple.relation}`, tuple);
  }

  root(object: string, relation: string): Gate {
    const gate = this.#reach({ object, relation, depth: 0 });
    this.#openAll();
    return gate;
  }

  /** Reads one level. False once there is nothing left to read. */
  async grow(): Promise<boolean> {
    // Naming the user outright is the cheaper way to an answer, so it comes first.
    const by = this.#waiting.users.length > 0 ? "users" : "kinds";
    const batches = new Map<string, Lookup[]>();
    for (const lookup of this.#waiting[by].splice(0)) {
      // A read pairs each of its objects with each of its relations. For everyone, a stray pair can be a long list.
      append(batches, "kinds" in this.sought ? `${typeOf(lookup.object)}#${lookup.relation}` : "", lookup);
    }
    for (const lookups of batches.values()) await this.#read(by, lookups);
    this.#openAll();
    return batches.size > 0;
  }

  async #read(by: "users" | "kinds", lookups: Lookup[]): Promise<void> {
    const read = new Map<string, Tuple[]>();
    for (const tuple of await this.#tuples(by, lookups))
      append(read, `${tuple.object}#${tuple.relation}`, tuple);
    for (const lookup of lookups) {
      const given = this.#matching(lookup, this.#contextual).filter(({ condition }) => condition);
      for (const tuple of [...given, ...this.#matching(lookup, read)]) {
        if (!this.world.model.counts(tuple)) continue;
        const holds = !tuple.condition || (await this.world.judge.decide(tuple, tuple.condition));
        if (holds === true) lookup.found(tuple);
        else if (holds) lookup.gate.failure ??= holds;
      }
      lookup.gate.unread--;
    }
  }

  #tuples(by: "users" | "kinds", lookups: Lookup[]): Promise<Tuple[]> {
    const { world, sought } = this;
    const objects = distinct(lookups.map(({ object }) => object));
    const relations = distinct(lookups.map(({ relation }) => relation));
    const kinds = distinct(lookups.flatMap((lookup) => lookup.kinds));
    if ("kinds" in sought) return world.reader.onObjects({ objects, relations, kinds });
    if (by === "kinds") return narrowRead(world, sought.users, { objects, relations, kinds });
    const users = sought.users.filter((user) => kinds.includes(kindOf(user)));
    return world.reader.onObjects({ objects, relations, users });
  }

  #gate(needs: Gate["needs"], name?: string): Gate {
    const gate = { needs, name, inputs: [], outputs: [], grants: [], unread: 0, tooDeep: false };
    this.gates.push(gate);
    return gate;
  }

  #reach(place: Place): Gate {
    const name = `${place.object}#${place.relation}`;
    const known = this.#named.get(name);
    if (known && !known.tooDeep) return known;
    const gate = known ?? this.#gate("any", name);
    this.#named.set(name, gate);
    gate.tooDeep = place.depth >= DEPTH_LIMIT;
    if (!gate.tooDeep) this.#unopened.push([gate, place]);
    return gate;
  }

  #openAll(): void {
    for (const [gate, place] of this.#unopened) {
      const { rewrite } = this.world.model.relation(typeOf(place.object), place.relation);
      connect({ from: this.#open(rewrite, place), to: gate });
    }
    this.#unopened = [];
  }

  #open(rewrite: Rewrite, place: Place): Gate {
    if ("this" in rewrite) return this.#direct(place);
    if ("computedUserset" in rewrite) {
      const { relation } = rewrite.computedUserset;
      return this.#reach({ object: place.object, relation, depth: place.depth + this.computedStep });
    }
    if ("tupleToUserset" in rewrite) {
      const { tupleset, computedUserset } = rewrite.tupleToUserset;
      return this.#inherited(place, tupleset.relation, computedUserset.relation);
    }
    const to = this.#gate("union" in rewrite ? "any" : "all");
    if ("difference" in rewrite) {
      connect({ from: this.#open(rewrite.difference.base, place), to });
      connect({ from: this.#open(rewrite.difference.subtract, place), to, negated: true });
    } else {
      const { child } = "union" in rewrite ? rewrite.union : rewrite.intersection;
      for (const part of child) connect({ from: this.#open(part, place), to });
    }
    return to;
  }

  #direct({ object, relation, depth }: Place): Gate {
    const { sought } = this;
    const gate = this.#gate("any");
    const admitted = this.world.model.relation(typeOf(object), relation).kinds;
    const wanted = "users" in sought ? sought.users.map(kindOf) : sought.kinds;
    this.#look("users" in sought ? "users" : "kinds", {
      ...{ gate, object, relation },
      kinds: admitted.filter((kind) => wanted.includes(kind)),
      users: "users" in sought ? sought.users : undefined,
      found: (tuple) => gate.grants.push(tuple),
    });
    this.#look("kinds", {
      ...{ gate, object, relation },
      kinds: admitted.filter((kind) => kind.includes("#")),
      found: (tuple) => {
        const { object, relation = "" } = splitUser(tuple.user);
        connect({ from: this.#reach({ object, relation, depth: depth + 1 }), to: gate, tuple });
      },
    });
    return gate;
  }

  #inherited({ object, depth }: Place, tupleset: string, relation: string): Gate {
    const gate = this.#gate("any");
    this.#look("kinds", {
      ...{ gate, object, relation: tupleset },
      kinds: this.world.model.parents(typeOf(object), tupleset, relation),
      found: (tuple) =>
        connect({ from: this.#reach({ object: tuple.user, relation, depth: depth + 1 }), to: gate, tuple }),
    });
    return gate;
  }

  #look(by: "users" | "kinds", lookup: Lookup): void {
    if (lookup.kinds.length === 0) return;
    // Those with a condition wait for the read.
    for (const tuple of this.#matching(lookup, this.#contextual)) if (!tuple.condition) lookup.found(tuple);
    lookup.gate.unread++;
    this.#waiting[by].push(lookup);
  }

  #matching({ object, relation, kinds, users }: Lookup, tuples: Map<string, Tuple[]>): Tuple[] {
    return (tuples.get(`${object}#${relation}`) ?? []).filter(
      (tuple) => (users?.includes(tuple.user) ?? true) && kinds.includes(kindOf(tuple.user)),
    );
  }
}

function connect(wire: Wire): void {
  wire.from.outputs.push(wire);
  wire.to.inputs.push(wire);
}
