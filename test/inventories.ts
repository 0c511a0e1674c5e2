export const TOKEN = "the-apps-own-token";

const drill = {
  id: 7,
  asset_tag: "LH/42",
  name: "Drill &amp; bits &#039;18V&#039; &amp;lt;",
  serial: "A&lt;1",
  model: { id: 1, name: "X" },
  location: null,
};

/** Each answers as that app does, quirks and all. */
export const INVENTORIES = {
  snipeit({ url, headers }) {
    if (headers.authorization !== `Bearer ${TOKEN}`) {
      return headers.accept === "application/json"
        ? [401, { error: "Unauthorized" }]
        : [302, "", { location: "/login" }];
    }
    const answers = {
      "/api/v1/hardware?limit=1": { total: 1, rows: [drill] },
      "/api/v1/hardware/bytag/LH/42": drill,
      "/api/v1/hardware/byserial/A%3C1": { total: 1, rows: [drill] },
      "/api/v1/hardware/7": drill,
      "/api/v1/hardware/8": { ...drill, id: 8, deleted_at: { datetime: "2026-01-01 00:00:00" } },
      "/api/v1/hardware/bytag/BARE": { id: 9, asset_tag: "BARE", name: "", serial: null },
      "/api/v1/hardware/bytag/TWICE": { total: 2, rows: [drill, drill] },
    };
    if (!url.startsWith("/api/v1/hardware")) return [404, "<html>"];
    return [200, answers[url] ?? { status: "error", messages: "Asset existiert nicht.", payload: null }];
  },
  grocy({ url, headers }) {
    if (headers["grocy-api-key"] !== TOKEN) return [401];
    const product = { id: 13, name: "Oat milk", userfields: null };
    if (url === "/api/objects/products?limit=1") return [200, [product]];
    // SQLite reads 0013 as 13.
    if (/^\/api\/objects\/products\/0*13$/.test(url)) return [200, product];
    if (url === "/api/stock/products/by-barcode/00000013") return [200, { product: { id: 2, name: "Rice" } }];
    if (url === "/api/stock/products/by-barcode/4006381333931") return [200, { product, stock_amount: 2 }];
    return [url.startsWith("/api/stock/") ? 400 : 404, { error_message: "Not found" }];
  },
  spoolman({ url }) {
    const filament = { id: 1, name: "Galaxy Black", material: "PLA", vendor: { name: "Example" } };
    const answers = {
      "/api/v1/spool?limit=1": [],
      "/api/v1/spool/5": { id: 5, remaining_weight: 649.6, filament },
      "/api/v1/spool/6": { id: 6, filament: { id: 2 } },
    };
    return answers[url] ? [200, answers[url]] : [404, { message: "No spool" }];
  },
};
