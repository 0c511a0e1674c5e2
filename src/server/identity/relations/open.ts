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
  const {
    OPENFGA_API_TOKEN_ISSUER: issuer,
    OPENFGA_CLIENT_ID: id,
    OPENFGA_CLIENT_SECRET: secret,
  } = hub.settings;
  const { OPENFGA_API_AUDIENCE: audience, OPENFGA_API_SCOPES: scopes } = hub.settings;
  const client = issuer && id && secret ? { issuer, id, secret, audience, scopes } : undefined;
  return externalRelations(hub, own, { apiUrl, storeId, modelId, token, client });
}
