import { expect, test } from "vitest";
import { pngOf } from "@/server/printing/rolls/picture";
import { bitmapOf, sameBitmap, scan } from "#test/bitmaps";
import { testHub } from "#test/hub";
import { codeOf } from "#test/people";
import { rig } from "#test/rig";

const GROCY = "https://grocy.example.com";
const usual = { font_family: "Source Sans Pro (Regular)" };

async function setUp(model = "QL-820NWB", medium = "62") {
  const [t, printer] = [await testHub(), rig("snmp", { model, medium })];
  await t.addPrinter("kitchen", { connection: printer.connection, is_default: true });
  const key = await t.key("print", { kind: "publishable", allowed_origins: [GROCY] });
  const url = `/api/webhook/grocy?api_key=${key.plaintext}`;
  return {
    ...t,
    ...printer,
    url,
    keyId: key.id,
    hook: (body, headers) => t.anonymous.post(url, body, headers),
  };
}

test.for([
  ["QL-820NWB", "62"],
  ["PT-P750W", "tze-12"],
])("what Grocy sends comes out of a %s as a Data Matrix", async ([model, medium]) => {
  const { hook, admin, pictures, keyId } = await setUp(model, medium);
  const stock = {
    product: "Oat milk",
    grocycode: "grcy:p:13:65f1a2b3c4d5e",
    due_date: "DD: 2026-06-09",
    ...usual,
  };
  const bodies = [
    {
      ...stock,
      details: { product: { id: 13, name: "Oat milk" }, barcodes: [] },
      stock_entry: { best_before_date: "2026-06-09" },
    },
    new URLSearchParams({ ...stock, product: "Crème & co", "details[product][name]": "x" }),
    { battery: "Smoke alarm", grocycode: "grcy:b:1", ...usual },
    new URLSearchParams({ chore: "Descale", grocycode: "grcy:c:2" }),
    { recipe: 1001, grocycode: "grcy:r:3", due_date: null },
  ];
  const titles = [];
  for (const body of bodies) {
    const answer = await hook(body);
    expect(answer.status).toBe(202);
    titles.push(
      (await admin.until(answer.body.job_id, { state: "done", api_key_id: keyId })).title
        .split(" · ")
        .slice(0, -1)
        .join(),
    );
  }
  expect(titles).toEqual([
    "Oat milk,DD: 2026-06-09",
    "Crème & co,DD: 2026-06-09",
    "Smoke alarm",
    "Descale",
    "1001",
  ]);
  const codes = [stock.grocycode, stock.grocycode, "grcy:b:1", "grcy:c:2", "grcy:r:3"];
  expect(await Promise.all(pictures().map((one) => scan(one, ["DataMatrix"])))).toEqual(
    codes.map((text) => [text]),
  );
});

test("it answers without asking a printer that is off, and the label waits", async () => {
  const { hook, admin, hub, emulator } = await setUp();
  emulator.setPower(false);
  await admin.ok("GET", "/api/printers/kitchen/status?refresh=true");
  hub.queue.refresh = () => expect.unreachable();
  const { body } = await hook({ product: "Rice", grocycode: "grcy:p:1" });
  await admin.until(body.job_id, { state: "queued", waiting_for: "printer_offline" });
  emulator.setPower(true);
  await admin.until(body.job_id, { state: "done" });
});

test("printer and template come in the extra parameters", async () => {
  const { hook, admin } = await setUp();
  const { body } = await hook(
    new URLSearchParams({
      product: "Rice",
      grocycode: "grcy:p:1",
      printer: "virtual",
      template: "qr_one_line",
      copies: "2",
    }),
  );
  expect(await admin.job(body.job_id)).toMatchObject({
    printer_name: "Virtual printer",
    template_id: "qr_one_line",
    label_count: 2,
  });
  expect((await hook({ product: "Rice" })).body.error_detail.field).toBe("grocycode");
});

test("Grocy's browser mode works from a listed origin only", async () => {
  const { hook, anonymous, url } = await setUp();
  const { headers } = await anonymous.call("OPTIONS", url, undefined, { origin: GROCY });
  expect([headers.get("access-control-allow-origin"), headers.get("access-control-allow-headers")]).toEqual([
    GROCY,
    expect.stringContaining("Content-Type"),
  ]);
  const body = { product: "Rice", grocycode: "grcy:p:1" };
  const answer = await hook(body, { origin: GROCY });
  expect([answer.status, answer.headers.get("access-control-allow-origin")]).toEqual([202, GROCY]);
  expect(await codeOf(hook(body, { origin: "https://elsewhere.example" }))).toBe("origin_not_allowed");
});

/** The same record as Grocy sends it in JSON, and as PHP makes a form of it. */
function bothWays(record) {
  const pairs = (value, name) =>
    typeof value === "object"
      ? Object.entries(value ?? {}).flatMap(([key, inner]) => pairs(inner, name ? `${name}[${key}]` : key))
      : [[name, value]];
  return [record, new URLSearchParams(pairs(record))];
}

test("a template prints any field of Grocy's records, as the designer shows it", async () => {
  const { hook, admin, pictures } = await setUp();
  const long = `details.product.userfields.${"Shelf".repeat(10)}`;
  const data = {
    "stock_entry.purchased_date": "2026-06-01",
    "details.product_barcodes.0.barcode": "0012",
    [long]: "B",
    "details.product.days": "3",
  };
  const texts = [
    ...Object.keys(data).slice(0, 3),
    "@date+details.product.days|[later]",
    "stock_entry.note",
    "printer",
  ];
  const definition = {
    ...{ schema_version: 1, layout: "flow", lines: texts.map((name) => ({ text: `{{${name}}}` })) },
    fields: ["stock_entry.note", "printer"].map((name) => ({ name, optional: true, sample: "" })),
  };
  await admin.ok("POST", "/api/templates", { key: "jar", name: "Jar", definition });
  for (const body of bothWays({
    ...{ product: "Rice", grocycode: "grcy:p:1", template_id: "jar", printer: "kitchen" },
    stock_entry: { purchased_date: "2026-06-01", note: null },
    details: {
      product: { days: 3, userfields: { ["Shelf".repeat(10)]: "B" } },
      product_barcodes: [{ barcode: "0012" }],
    },
  }))
    await admin.until((await hook(body)).body.job_id, { state: "done", title: "2026-06-01 · 0012 · B" });
  const { picture, problems } = await admin.ok("POST", "/api/render/draft", { definition, data });
  const drawn = await bitmapOf(pngOf(picture));
  expect([problems, ...pictures().map((one) => sameBitmap(one, drawn))]).toEqual([[], true, true]);
});

test("what no label uses is no obstacle, up to 25 MB, and is not kept", async () => {
  const { hook, admin, hub } = await setUp();
  const photo = `<img src="data:image/jpeg;base64,${Buffer.alloc(4 << 20, 251).toString("base64")}">`;
  const deep = Array.from({ length: 30 }).reduce((inner) => ({ inner }), "\0");
  for (const body of bothWays({
    recipe: "Soup",
    grocycode: "grcy:r:3",
    details: { description: photo, deep },
  }))
    await admin.until((await hook(body)).body.job_id, { state: "done" });
  expect(JSON.stringify(await hub.db.jobContent.findMany())).not.toContain("base64");
  expect((await hook("{}", { "content-length": String(26 << 20) })).status).toBe(413);
});

test("the date that means never is not printed, in any language or field", async () => {
  const { hook, admin, pictures } = await setUp();
  const rice = { product: "Rice", grocycode: "grcy:p:1" };
  for (const due_date of [undefined, "DD: 2999-12-31", "Fällig am: 2999-12-31", "DD: "])
    await admin.until((await hook({ ...rice, due_date })).body.job_id, { state: "done" });
  expect(pictures().map((one) => sameBitmap(one, pictures()[0]))).toEqual([true, true, true, true]);

  const lines = [{ text: "{{name}}" }, { text: "{{stock_entry.best_before_date}} {{details.next_time}}" }];
  await admin.ok("POST", "/api/templates", {
    key: "jar",
    name: "Jar",
    definition: { schema_version: 1, layout: "flow", lines },
  });
  const { body } = await hook({
    ...rice,
    template_id: "jar",
    stock_entry: { best_before_date: "2999-12-31" },
    details: { next_time: "2999-12-31 23:59:59" },
  });
  await admin.until(body.job_id, { state: "done", title: "Rice" });
});
