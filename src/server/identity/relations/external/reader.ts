import type { Model } from "@/fga/model";
import { kindOf, type Tuple, type TupleReader, typeOf } from "@/fga/tuple";
import type { TupleFilter } from "../tuples";
import type { Server } from "./server";

/** Lets the evaluator work on a server's tuples. A Read takes no lists, so the model says which are worth making. */
export function serverReader(server: Server, model: Model): TupleReader {
  function admits({ object, relation = "" }: TupleFilter, kind: string): boolean {
    return model.admits(typeOf(object), relation, kind);
  }
  async function readAll(filters: TupleFilter[]): Promise<Tuple[]> {
    const found: Tuple[][] = [];
    for (const filter of filters) found.push(await server.read(filter));
    return found.flat();
  }
  function readFor(users: string[], places: TupleFilter[]): Promise<Tuple[]> {
    return readAll(
      users.flatMap((user) =>
        places.filter((place) => admits(place, kindOf(user))).map((place) => ({ ...place, user })),
      ),
    );
  }
  return {
    async onObjects(query) {
      const places = query.objects.flatMap((object) =>
        query.relations.map((relation) => ({ object, relation })),
      );
      if ("users" in query) return readFor(query.users, places);
      const tuples = await readAll(places.filter((place) => query.kinds.some((kind) => admits(place, kind))));
      return tuples.filter(({ user }) => query.kinds.includes(kindOf(user)));
    },
    ofUsers: ({ users, relations, type }) =>
      readFor(
        users,
        relations.map((relation) => ({ object: `${type}:`, relation })),
      ),
  };
}
