import { unescape } from "node:querystring";
import { decodeHTMLStrict } from "entities";
import { z } from "zod";
import { HubError } from "@/server/core/errors";
import { type App, loose, pageIn, step } from "./app";

/** Snipe-IT escapes its JSON's text for HTML. */
const text = loose.transform((value) => decodeHTMLStrict(value));
const named = z
  .object({ name: text })
  .nullish()
  .transform((value) => value?.name ?? "");

const asset = z.object({
  id: z.number(),
  asset_tag: text,
  name: text,
  serial: text,
  model: named,
  category: named,
  manufacturer: named,
  location: named,
  deleted_at: z.unknown().optional(),
});

/** A missing asset is HTTP 200 too, with a message in the server's language. */
const assets = z.union([
  z.object({ status: z.literal("error") }).transform(() => []),
  z.object({ rows: z.array(asset) }).transform(({ rows }) => rows),
  asset.transform((one) => [one]),
]);

/** The API's route for one of an asset's pages. Anything else is a tag. Tags and serials can hold slashes. */
function routeFor(identifier: string): string {
  const { path, query } = pageIn(identifier);
  const [, id, serial, tag] =
    /\/(?:hardware\/(\d+)(?:\/|$)|hardware\/byserial\/(.+)|(?:hardware\/bytag|ht)\/(.+))/i.exec(path) ?? [];
  if (id) return id;
  const named = unescape(serial ?? tag ?? "") || query.get("assetTag") || identifier;
  return `${serial ? "byserial" : "bytag"}/${named.split("/").map(step).join("/")}`;
}

export const snipeit: App = {
  name: "Snipe-IT",
  headersFor: (token) => ({ authorization: `Bearer ${token}` }),
  probe: (get) => get("/api/v1/hardware?limit=1", z.object({ total: z.number() })),

  async find(get, identifier) {
    const [found, another] = ((await get(`/api/v1/hardware/${routeFor(identifier)}`, assets)) ?? []).filter(
      (one) => !one.deleted_at,
    );
    if (another)
      throw new HubError("integration_lookup_failed", "Several assets in Snipe-IT have that tag or serial.");
    if (!found) return null;
    const { asset_tag, serial, model, category, manufacturer, location } = found;
    return {
      id: asset_tag,
      name: found.name || asset_tag,
      path: `/hardware/${found.id}`,
      fields: {
        ...{ asset_tag, serial, model, category, manufacturer, location },
        primary_id: asset_tag,
        secondary: serial && `S/N: ${serial}`,
      },
    };
  },
};
