import { Model } from "@/fga/model";
import type { Core } from "@/server/core/core";
import { embeddedRelations } from "./embedded";
import { externalRelations } from "./external/external";
import { openOwnStore } from "./own-store";
import type { Relations } from "./relations";

export async function openRelations(hub: Pick<Core, "settings" | "db" | "events">): Promise<Relations> {
  const own = await openOwnStore(hub.db);
  const { OPENFGA_API_URL: apiUrl, OPENFGA_STORE_ID: storeId } = hub.settings;
  if (!apiUrl || !storeId) return embeddedRelations(hub, new Model(own));
  const { OPENFGA_MODEL_ID: modelId, OPENFGA_API_TOKEN: token } = hub.settings;
  return externalRelations(hub, own, { apiUrl, storeId, modelId, token });
}
