import { Model } from "@/fga/model";
import type { Store } from "../runtime";
import { embeddedRelations } from "./embedded";
import { openOwnStore } from "./own-store";
import type { Relations } from "./relations";

export async function openRelations(hub: Omit<Store, "relations">): Promise<Relations> {
  return embeddedRelations(hub, new Model(await openOwnStore(hub.db)));
}
