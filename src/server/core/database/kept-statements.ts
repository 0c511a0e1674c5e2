import type Sqlite from "better-sqlite3";
import { LRUCache } from "lru-cache";

/** In characters of SQL. A statement that inserts a long list is seldom seen again. */
const KEPT = { maxSize: 100_000, maxEntrySize: 4_000 };

/**
 * Prisma's adapter prepares each statement anew and asks for its columns, which takes ten times as long as reading
 * a row. This gives it the few methods that it calls, on statements that are kept.
 */
export function keepStatements(database: Sqlite.Database): void {
  const prepare = database.prepare.bind(database);

  function reusable(sql: string): object {
    // SQLite plans again whenever a bare LIMIT is bound.
    const statement = prepare(sql.replaceAll(" LIMIT ? OFFSET ?", " LIMIT +? OFFSET +?"));
    const { reader } = statement;
    const columns = reader ? statement.raw().columns() : [];
    return {
      bind: (values: unknown[]) => ({
        reader,
        columns: () => columns,
        run: () => statement.run(values),
        raw: () => ({ all: () => statement.all(values) }),
      }),
    };
  }

  const kept = new LRUCache<string, object>({
    ...KEPT,
    sizeCalculation: (_, sql) => sql.length,
    memoMethod: reusable,
  });
  Object.assign(database, { prepare: (sql: string) => kept.memo(sql) });
}
