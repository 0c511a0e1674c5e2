import { FgaError } from "@/fga/fga-error";
import { chunks, distinct } from "@/fga/lists";
import {
  isObject,
  isUser,
  kindOf,
  textOf,
  type Tuple,
  type TupleReader,
  TYPE_NAME,
  typeOf,
} from "@/fga/tuple";
import type { Change } from "@/server/core/database/change";
import type { Prisma } from "@/server/core/database/generated/client";
import type { Tables } from "@/server/core/database/open";

export const TUPLE = { user: true, relation: true, object: true } as const;

/** A statement takes at most 999 values. */
const LONG_LIST = 500;
const SHORT_LIST = 200;

/** OpenFGA's limits. The hub keeps them as a server, and stays within them as a client. */
export const MAX_TUPLES_IN_WRITE = 100;
export const MAX_CONTEXTUAL_TUPLES = 100;
export const MAX_LISTED = 1000;

/** Left to itself, Prisma takes the first rows by id, for which the database has to sort all that match. */
const INDEX_ORDER: Prisma.FgaTupleOrderByWithRelationInput[] = [
  { object: "asc" },
  { relation: "asc" },
  { userKind: "asc" },
  { user: "asc" },
];

/** Each of its queries is answered from one index. */
export function tupleReader(db: Tables, storeId: string): TupleReader {
  async function find(conditions: Prisma.FgaTupleWhereInput[], take?: number): Promise<Tuple[]> {
    const orderBy = take ? INDEX_ORDER : undefined;
    const found: Tuple[][] = [];
    for (const where of conditions) {
      found.push(await db.fgaTuple.findMany({ where: { storeId, ...where }, select: TUPLE, take, orderBy }));
    }
    return found.flat();
  }
  return {
    onObjects(query) {
      const whom =
        "users" in query
          ? chunks(query.users, SHORT_LIST / 2).map((users) => ({
              userKind: { in: distinct(users.map(kindOf)) },
              user: { in: users },
            }))
          : chunks(query.kinds, SHORT_LIST).map((kinds) => ({ userKind: { in: kinds } }));
      return find(
        chunks(query.objects, LONG_LIST).flatMap((objects) =>
          chunks(query.relations, SHORT_LIST).flatMap((relations) =>
            whom.map((some) => ({ object: { in: objects }, relation: { in: relations }, ...some })),
          ),
        ),
        query.enough,
      );
    },
    ofUsers: (query) =>
      find(
        chunks(query.users, LONG_LIST).flatMap((users) =>
          chunks(query.relations, SHORT_LIST).map((relations) => ({
            user: { in: users },
            objectType: query.type,
            relation: { in: relations },
          })),
        ),
      ),
  };
}

export interface TupleFilter {
  object: string;
  relation?: string;
  user?: string;
}

export function matching({ object, relation, user }: TupleFilter): Prisma.FgaTupleWhereInput {
  const isType = object.endsWith(":") && TYPE_NAME.test(object.slice(0, -1));
  if (!(isObject(object) || (isType && user)) || (user !== undefined && !isUser(user))) {
    throw new FgaError(
      "validation_error",
      "Filter by an object as type:id, or by type: together with a user.",
    );
  }
  if (isType) return { objectType: typeOf(object), relation, user };
  return { object, relation, user, userKind: user && kindOf(user) };
}

export interface TupleChange {
  writes: Tuple[];
  deletes: Tuple[];
}

function byText(tuples: Tuple[]): Map<string, Tuple> {
  return new Map(
    tuples.map(({ user, relation, object }) => [
      textOf({ user, relation, object }),
      { user, relation, object },
    ]),
  );
}

/** Each tuple once, and none deleted that is also written. */
export function netChange({ writes = [], deletes = [] }: Partial<TupleChange>): TupleChange {
  const written = byText(writes);
  const deleted = [...byText(deletes).values()].filter((tuple) => !written.has(textOf(tuple)));
  return { writes: [...written.values()], deletes: deleted };
}

/** Takes as many tuples as one write does. */
export function storedAmong(
  db: Tables,
  storeId: string,
  tuples: Tuple[],
): Promise<(Tuple & { position: number })[]> {
  const keys = tuples.map(({ user, relation, object }) => ({
    storeId,
    object,
    relation,
    userKind: kindOf(user),
    user,
  }));
  return db.fgaTuple.findMany({ where: { OR: keys }, select: { ...TUPLE, position: true } });
}

/** Writes what is missing and deletes what is there. Answers with what that changed. */
export async function changeTuples(tx: Change, storeId: string, wanted: TupleChange): Promise<TupleChange> {
  const { fgaTuple, fgaChange } = tx.db;
  const done: TupleChange = { writes: [], deletes: [] };
  const net = netChange(wanted);
  for (const part of ["deletes", "writes"] as const) {
    const written = part === "writes";
    for (const tuples of chunks(net[part], MAX_TUPLES_IN_WRITE)) {
      const rows = await storedAmong(tx.db, storeId, tuples);
      const stored = new Set(rows.map(textOf));
      const changed = tuples.filter((tuple) => stored.has(textOf(tuple)) !== written);
      if (changed.length === 0) continue;
      const data = changed.map((tuple) => ({ storeId, ...tuple, objectType: typeOf(tuple.object) }));
      if (written)
        await fgaTuple.createMany({ data: data.map((row) => ({ ...row, userKind: kindOf(row.user) })) });
      else await fgaTuple.deleteMany({ where: { position: { in: rows.map(({ position }) => position) } } });
      await fgaChange.createMany({ data: data.map((row) => ({ ...row, written })) });
      done[part].push(...changed);
    }
  }
  return done;
}
