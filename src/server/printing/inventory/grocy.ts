import { z } from "zod";
import { type App, pageIn, step } from "./app";

const product = z.object({ id: z.union([z.number(), z.string()]), name: z.string() });
const inStock = z.object({ product });

/** No id begins with a zero, but a barcode can, and Grocy would read it as a number. */
function idIn(identifier: string): string | undefined {
  const { path, query } = pageIn(identifier);
  const [, named] = /^grcy:p:(\d+)(?::|$)/.exec(identifier) ?? /\/product\/(\d+)(?:\/|$)/i.exec(path) ?? [];
  return named ?? /^[1-9]\d*$/.exec(query.get("product") ?? identifier)?.[0];
}

export const grocy: App = {
  name: "Grocy",
  headersFor: (token) => ({ "grocy-api-key": token }),
  probe: (get) => get("/api/objects/products?limit=1", z.array(z.unknown())),

  async find(get, identifier) {
    const id = idIn(identifier);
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
