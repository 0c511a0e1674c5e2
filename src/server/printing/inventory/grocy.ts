import { z } from "zod";
import { type App, step } from "./app";

const product = z.object({ id: z.union([z.number(), z.string()]), name: z.string() });
const inStock = z.object({ product });

export const grocy: App = {
  name: "Grocy",
  headersFor: (token) => ({ "grocy-api-key": token }),
  probe: (get) => get("/api/objects/products?limit=1", z.array(z.unknown())),

  async find(get, identifier) {
    const [, id] = /^(?:grcy:p:|https?:\/\/.*\/product\/)?(\d+)(?::.*|\/)?$/.exec(identifier) ?? [];
    // Digits can be an id or a barcode. Grocy's stock routes answer 400 for what they do not know.
    const found =
      (id && (await get(`/api/objects/products/${id}`, product, [404]))) ||
      (await get(`/api/stock/products/by-barcode/${step(identifier)}`, inStock, [400, 404]))?.product;
    if (!found) return null;
    const primary_id = String(found.id);
    return {
      id: primary_id,
      name: found.name,
      path: `/product/${step(primary_id)}`,
      fields: { primary_id, secondary: "", grocycode: `grcy:p:${primary_id}` },
    };
  },
};
