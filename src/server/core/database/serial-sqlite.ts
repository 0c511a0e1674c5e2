import { PrismaBetterSqlite3 } from "@prisma/adapter-better-sqlite3";
import { Mutex } from "async-mutex";
import { keepStatements } from "./kept-statements";

type Factory = InstanceType<typeof PrismaBetterSqlite3>;
type Connection = Awaited<ReturnType<Factory["connect"]>>;

/**
 * Prisma's adapter has one connection, so a plain query joins whatever transaction is open and is rolled back
 * with it. Here it waits its turn instead. The price: the outer client stalls if used inside a transaction.
 */
export function serialSqlite(
  file: string,
  onWrite = (): void => undefined,
): Pick<Factory, "provider" | "adapterName" | "connect"> {
  const factory = new PrismaBetterSqlite3({ url: file });
  const { provider, adapterName } = factory;

  async function connect(): Promise<Connection> {
    const connection = await factory.connect();
    keepStatements(Reflect.get(connection, "client"));
    const run = async (sql: string): Promise<void> => connection.executeScript(sql);
    // FULL syncs every commit, so an acknowledged job survives a power cut.
    await run("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON");
    // Label data that retention removes must not linger in free pages.
    await run("PRAGMA secure_delete = ON");
    // In kB. One large upload would fill the usual 16 MB for good, and the system has the file in its own cache.
    await run("PRAGMA cache_size = -4000");
    const turn = new Mutex();
    // SQLite rolls back by itself after some errors, and then refuses the statement.
    const rollBack = (): Promise<void> => run("ROLLBACK").catch(() => undefined);

    const alone = <Result>(sql: string, work: () => Promise<Result>): Promise<Result> =>
      turn.runExclusive(() => (sql.startsWith("SELECT") ? work() : work().finally(onWrite)));

    return {
      provider,
      adapterName,
      queryRaw: (query) => alone(query.sql, () => connection.queryRaw(query)),
      executeRaw: (query) => alone(query.sql, () => connection.executeRaw(query)),
      executeScript: (sql) => alone(sql, () => run(sql)),
      dispose: () => turn.runExclusive(() => connection.dispose()),
      async startTransaction() {
        const release = await turn.acquire();
        await run("BEGIN IMMEDIATE").catch((error: unknown) => {
          release();
          throw error;
        });
        return {
          provider,
          adapterName,
          // Prisma then leaves the COMMIT and ROLLBACK statements to us.
          options: { usePhantomQuery: true },
          queryRaw: (query) => connection.queryRaw(query),
          executeRaw: (query) => connection.executeRaw(query),
          rollback: () => rollBack().finally(release),
          commit: () =>
            run("COMMIT")
              .then(onWrite)
              .catch(async (error: unknown) => {
                await rollBack();
                throw error;
              })
              .finally(release),
        };
      },
    };
  }
  return { provider, adapterName, connect };
}
