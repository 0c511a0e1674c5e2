import type { SqlDriverAdapterFactory } from "@prisma/driver-adapter-utils";
import { DATABASE_DOWN } from "../errors";

/** Prisma would connect anew for a request that outlasts its hub, when another hub may have the data already. */
export function closingForGood(factory: SqlDriverAdapterFactory): SqlDriverAdapterFactory {
  let isClosed = false;
  return {
    ...factory,
    async connect() {
      if (isClosed) throw new Error(`${DATABASE_DOWN} (the hub has stopped)`);
      const connection = await factory.connect();
      return {
        ...connection,
        dispose() {
          isClosed = true;
          return connection.dispose();
        },
      };
    },
  };
}
