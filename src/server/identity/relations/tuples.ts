import { condition } from "@/fga/definition";
import { FgaError } from "@/fga/fga-error";
import { chunks, distinct } from "@/fga/lists";
import {
  isObject,
  isUser,
  keyOf,
  kindOf,
  sameCondition,
  textOf,
  type Tuple,
  type TupleReader,
  TYPE_NAME,
  typeOf,
} from "@/fga/tuple";
import type { Change } from "@/server/core/database/change";
import type { Prisma } from "@/server/core/database/generated/client";
import type { Tables } from "@/server/core/database/open";

export const TUPLE = { user: true, relation: true, object: true, condition: true } as const;

export function tupleOf(row: Omit<Tuple, "condition"> & { condition: string | null }): Tuple {
  const { user, relation, object } = row;
  return {
    user,
    relation,
    object,
    ...(row.condition && { condition: condition.parse(JSON.parse(row.condition)) }),
  };
}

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
      const rows = await db.fgaTuple.findMany({ where: { storeId, ...where }, select: TUPLE, take, orderBy });
      found.push(rows.map(tupleOf));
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
  return new Map(tuples.map((tuple) => [textOf(tuple), tuple]));
}

/** Each tuple once, and none deleted that is also written. */
export function netChange({ writes = [], deletes = [] }: Partial<TupleChange>): TupleChange {
  const written = byText(
    writes.map((tuple) => ({ ...keyOf(tuple), ...(tuple.condition && { condition: tuple.condition }) })),
  );
  const deleted = [...byText(deletes.map(keyOf)).values()].filter((tuple) => !written.has(textOf(tuple)));
  return { writes: [...written.values()], deletes: deleted };
}

/** Takes as many tuples as one write does. */
export async function storedAmong(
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
  const rows = await db.fgaTuple.findMany({ where: { OR: keys }, select: { ...TUPLE, position: true } });
  return rows.map((row) => ({ ...tupleOf(row), position: row.position }));
}

/**
 * Writes what is missing and deletes what is there. Answers with what that changed. A tuple that is stored with
 * another condition is deleted and written anew.
 */
export async function changeTuples(tx: Change, storeId: string, wanted: TupleChange): Promise<TupleChange> {
  const { fgaTuple, fgaChange } = tx.db;
  const done: TupleChange = { writes: [], deletes: [] };
  const { writes, deletes } = netChange(wanted);
  const written = byText(writes);
  const rowOf = (tuple: Tuple) => ({
    ...{ storeId, ...keyOf(tuple), objectType: typeOf(tuple.object) },
    condition: tuple.condition && JSON.stringify(tuple.condition),
  });
  for (const tuples of chunks([...deletes, ...writes], MAX_TUPLES_IN_WRITE)) {
    const stored = await storedAmong(tx.db, storeId, tuples);
    const kept = byText(
      stored.filter((row) => {
        const next = written.get(textOf(row));
        return next && sameCondition(row, next);
      }),
    );
    const gone = stored.filter((row) => !kept.has(textOf(row)));
    const added = tuples.filter((tuple) => written.has(textOf(tuple)) && !kept.has(textOf(tuple)));
    if (gone.length > 0) {
      await fgaTuple.deleteMany({ where: { position: { in: gone.map(({ position }) => position) } } });
      await fgaChange.createMany({ data: gone.map((row) => ({ ...rowOf(keyOf(row)), written: false })) });
    }
    if (added.length > 0) {
      await fgaTuple.createMany({
        data: added.map((one) => ({ ...rowOf(one), userKind: kindOf(one.user) })),
      });
      await fgaChange.createMany({ data: added.map((one) => ({ ...rowOf(one), written: true })) });
    }
    done.deletes.push(...gone.map(keyOf));
    done.writes.push(...added);
  }
  return done;
}
