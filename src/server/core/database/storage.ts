import type { Settings } from "../settings/settings";
import { openDatabase, type Storage } from "./open";

/** PostgreSQL where it is set, and else SQLite in the data folder. Either is migrated first. */
export async function openStorage({ DATABASE_URL, DATA_DIR }: Settings): Promise<Storage> {
  if (DATABASE_URL) {
    const { openPostgres } = await import("./postgres");
    return { db: await openPostgres(DATABASE_URL), dialect: "postgresql", writes: () => null };
  }
  let writes = 0;
  return { db: openDatabase(DATA_DIR, () => writes++), dialect: "sqlite", writes: () => writes };
}
