import type { Prisma } from "./generated/client";
import type { Dialect } from "./migrate";
import type { Tables } from "./open";

type Row<Table extends Prisma.ModelName> = Partial<Prisma.TypeMap["model"][Table]["payload"]["scalars"]>;

/**
 * One statement that takes its rows as JSON. Prisma's `createMany` looks at every value on the main thread, which
 * takes several times as long. Give the times that Prisma would fill in, and no bytes.
 */
export async function insertRows<Table extends Prisma.ModelName>(
  db: Tables,
  dialect: Dialect,
  table: Table,
  rows: Row<Table>[],
): Promise<void> {
  if (rows.length === 0) return;
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const columns = names.map((name) => `"${name}"`).join();
  const insert = (source: string, values: object[]): Promise<number> =>
    db.$executeRawUnsafe(`INSERT INTO "${table}" (${columns}) SELECT ${source}`, JSON.stringify(values));
  if (dialect === "postgresql") {
    await insert(`${columns} FROM json_populate_recordset(NULL::"${table}", $1::text::json)`, rows);
  } else {
    const lists = rows.map((row) => names.map((name) => stored(Reflect.get(row, name))));
    await insert(`${names.map((_, at) => `value ->> ${at}`).join()} FROM json_each(?)`, lists);
  }
}

/** SQLite compares times as text, so they are spelt as Prisma's adapter does. */
function stored(value: unknown): unknown {
  return value instanceof Date ? value.toISOString().replace("Z", "+00:00") : value;
}
