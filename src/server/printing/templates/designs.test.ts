import { expect, test } from "vitest";
import { bitmapOf, sameBitmap, scan } from "#test/bitmaps";
import { testHub } from "#test/hub";
import { printingHub } from "#test/printing-hub";
import { turned } from "@/label/draw/shapes";

const free = (...elements) => ({ schema_version: 1, layout: "free", direction: "along", elements });
const box = { x_mm: 4, y_mm: 4, width_mm: 60, height_mm: 16 };
const code = (symbology, more) => ({ type: "code", symbology, value: "{{sku}}", ...box, ...more });

/** ZXing reports a UPC as the EAN-13 that it stands for. */
const CODES = [
  ["qr", "https://example.com/42"],
  ["datamatrix", "grcy:p:42"],
  ["code128", "Lot-42/b"],
  ["code39", "LOT-42"],
  ["ean13", "4006381333931"],
  ["ean8", "96385074"],
  ["upca", "036000291452", "0036000291452"],
  ["upce", "01234565", "0012345000065"],
  ["gs1_128", "(01)09501101530003"],
  ["gs1_datamatrix", "(01)09501101530003(10)A1"],
  ["itf", "12345678"],
  ["itf14", "19501101530000"],
  ["aztec", "Lot-42/b"],
  ["pdf417", "Lot-42/b"],
];

test.each([
  [180, "PT-P750W", "tze-24", false],
  [180, "PT-P750W", "tze-24", true],
  [300, "QL-820NWB", "29", false],
  [300, "QL-820NWB", "29x90", true],
])(
  "each symbology scans from what a %i dpi %s prints on %s (high resolution: %s)",
  async (_, model, medium, fine) => {
    const { admin, pictures } = await printingHub({ model, medium });

    for (const [symbology, sku, read = sku] of CODES) {
      const request = {
        printer: "office",
        definition: free(code(symbology)),
        data: { sku },
        options: { high_resolution: fine },
      };
      await admin.until((await admin.ok("POST", "/api/print/draft", request)).job_id, { state: "done" });
      expect(await scan(pictures().at(-1)), symbology).toEqual([read]);
    }
  },
);

test("a missing field or a bad barcode value is a 422 that names it", async () => {
  const { admin } = await testHub();
  await admin.ok("POST", "/api/templates", { key: "ean", name: "EAN", definition: free(code("ean13")) });
  for (const data of [{}, { sku: "4006381333930" }]) {
    expect(await admin.post("/api/print", { template_id: "ean", data })).toMatchObject({
      status: 422,
      body: { error_message: expect.stringContaining("sku"), error_detail: { field: "sku" } },
    });
  }
  expect(await admin.ok("GET", "/api/jobs")).toEqual([]);
});

test("a draft is drawn for any roll without a printer, with each problem on its element", async () => {
  const { admin } = await testHub();
  const definition = free(code("qr"), code("code39", { value: "lower" }), { type: "line", ...box, y_mm: 30 });
  const { picture, problems } = await admin.ok("POST", "/api/render/draft", { definition, media: "tze-24" });
  expect(picture).toMatchObject({ media: "tze-24", height_mm: 24 });
  expect(problems.map(({ element }) => element).sort()).toEqual([1, 2]);
  expect((await admin.post("/api/render/draft", { definition, media: "62", model: "PT-P750W" })).status).toBe(
    422,
  );
});

test("every gallery template prints on a new hub, as its draft shows it", async () => {
  const { admin } = await testHub();
  const gallery = await admin.ok("GET", "/api/gallery");
  expect(gallery).toHaveLength(6);
  const bitmap = ({ image }) => bitmapOf(Buffer.from(image.split(",")[1], "base64"));
  for (const { file } of gallery) {
    const { key, fields, definition, media } = await admin.ok("POST", "/api/templates/import", file);
    const { picture } = await admin.ok("POST", "/api/render/draft", { definition, media });
    const data = Object.fromEntries(fields.map(({ name, sample }) => [name, sample]));
    await admin.until((await admin.ok("POST", "/api/print", { template_id: key, data })).job_id, {
      state: "done",
    });
    const [printed] = await admin.ok("GET", "/api/printers/virtual/virtual/output?limit=1");
    // The printer does not know which way up its label is read.
    const upright = turned(await bitmap(printed), definition.direction === "along" ? 270 : 0);
    expect(sameBitmap(upright, await bitmap(picture)), key).toBe(true);
  }
});

test("an export imports as the same template, and never over another", async () => {
  const { admin } = await testHub();
  const made = await admin.ok("POST", "/api/templates", {
    key: "tag",
    name: "Tag",
    media: "29",
    definition: free(code("qr")),
  });
  const file = await admin.ok("GET", "/api/templates/tag/export");
  expect(file).toMatchObject({ format: "label-hub-template", version: 1 });

  const imported = await Promise.all([1, 2].map(() => admin.ok("POST", "/api/templates/import", file)));
  expect(imported.map(({ key }) => key).sort()).toEqual(["tag-2", "tag-3"]);
  expect(imported[0]).toMatchObject({ name: "Tag", media: "29", definition: made.definition });
  expect(await admin.ok("POST", "/api/templates/text/duplicate")).toMatchObject({
    key: "text-2",
    name: "Text copy",
    source: "user",
  });
  expect((await admin.post("/api/templates/import", { ...file, version: 2 })).body.error_message).toMatch(
    /newer Label Hub/,
  );
});
