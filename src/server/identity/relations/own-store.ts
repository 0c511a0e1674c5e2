import { ulid } from "ulid";
import { type Definition, definition } from "@/fga/definition";
import type { Database, Tables } from "@/server/core/database/open";
import model from "./generated/model.json";

/** The same on every hub, so that a script need not look it up. */
export const OWN_STORE_ID = "00000000000000000000000001";

/** Makes the hub's own store if need be, and answers with the model that the hub decides by. */
export async function openOwnStore(db: Database): Promise<Definition> {
  const { sourceHash } = model;

  async function stored(tables: Tables): Promise<Definition | null> {
    const newest = await tables.fgaModel.findFirst({
      where: { storeId: OWN_STORE_ID, sourceHash: { not: null } },
      orderBy: { position: "desc" },
    });
    return newest?.sourceHash === sourceHash ? definition.parse(newest.definition) : null;
  }

  const unchanged = await stored(db);
  if (unchanged) return unchanged;
  const parsed = definition.parse(model.definition);
  await db.$transaction(async (tables) => {
    // A command at the shell may have been quicker.
    if (await stored(tables)) return;
    const id = OWN_STORE_ID;
    await tables.fgaStore.upsert({ where: { id }, create: { id, name: "label-hub" }, update: {} });
    await tables.fgaModel.create({ data: { id: ulid(), storeId: id, sourceHash, definition: parsed } });
  });
  return parsed;
}
