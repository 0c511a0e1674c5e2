import { expect, test } from "vitest";
import { bitmapOf, inkBounds, sameBitmap, scan } from "#test/bitmaps";
import { testHub } from "#test/hub";
import { printingHub } from "#test/printing-hub";
import { listGallery } from "./gallery";

const NAMED = [
  "freezer",
  "wifi",
  "cable-flag",
  "cable-wrap",
  "patch-panel",
  "sequence",
  "address",
  "asset-tag",
  "storage-box",
];
const flow = (parts) => ({ schema_version: 1, layout: "flow", lines: [{ text: "{{text}}" }], ...parts });

test("a roll from 12 mm tape and 17x54 up has eight designs, and one of some length has all", async () => {
  const { admin } = await testHub();
  const rolls = {
    "PT-P750W": ["tze-12", "tze-24"],
    "QL-820NWB": ["12", "17x54", "62", "62x29", "23x23", "d24"],
    "LW-450": ["dymo-99012"],
    "ZPL-203": ["custom-51x25"],
  };
  for (const [model, media] of Object.entries(rolls)) {
    for (const id of media) {
      const keys = (await admin.ok("GET", `/api/gallery?model=${model}&media=${id}`)).map(
        ({ file }) => file.key,
      );
      expect(keys.length, id).toBeGreaterThanOrEqual(8);
      if (!["23x23", "d24"].includes(id)) expect(keys, id).toEqual(expect.arrayContaining(NAMED));
    }
  }
  expect((await admin.get("/api/gallery?model=QL-800&media=tze-12")).status).toBe(422);
  expect((await admin.get("/api/gallery?model=QL-800")).status).toBe(422);
});

test("the designs grow with a shipping label, and a plain layout keeps its size", async () => {
  const { admin } = await testHub();
  const inkWidth = async ({ image }) => {
    const { left, right } = inkBounds(await bitmapOf(Buffer.from(image.split(",")[1], "base64")));
    return right - left;
  };
  const gallery = (media) => admin.ok("GET", `/api/gallery?model=QL-1100&media=${media}`);
  const [usual, large] = [await gallery("62x100"), await gallery("102x152")];
  for (const key of ["freezer", "address", "sequence"]) {
    const pictureIn = (entries) => entries.find(({ file }) => file.key === key).picture;
    expect((await inkWidth(pictureIn(large))) / (await inkWidth(pictureIn(usual))), key).toBeGreaterThan(1.5);
  }
  const plain = async (media) => {
    const draft = { definition: flow({ font_size_mm: 6 }), data: { text: "Sage" }, model: "QL-1100", media };
    return inkWidth((await admin.ok("POST", "/api/render/draft", draft)).picture);
  };
  expect(await plain("102x152")).toBe(await plain("62x100"));
});

test("the gallery is drawn once, and anew for another day", async () => {
  const { admin, hub } = await testHub();
  const freezer = async () => (await admin.ok("GET", "/api/gallery?media=29"))[0].picture;
  await admin.ok("PATCH", "/api/admin/settings", { time_zone: "Pacific/Pago_Pago" });
  const first = await freezer();
  const { organizationId } = await hub.db.printer.findFirst();
  const again = () => listGallery(hub, { organizationId }, { media: "29", model: "QL-820NWB" });
  expect(await again()).toBe(await again());
  await admin.ok("PATCH", "/api/admin/settings", { time_zone: "Pacific/Kiritimati" });
  expect(await freezer()).not.toEqual(first);
});

test("a design prints by its id and saves nothing, and as a saved copy it draws the same", async () => {
  const { admin, key, addPrinter } = await testHub();
  await addPrinter("tape", { model: "PT-P750W", media: "tze-12" });
  const printer = await key("print");
  const before = await admin.ok("GET", "/api/templates");
  const gallery = await printer.ok("GET", "/api/gallery?model=PT-P750W&media=tze-12");
  for (const { template_id, fields } of gallery) {
    const data = Object.fromEntries(fields.map(({ name, sample }) => [name, sample]));
    expect(
      (await printer.post("/api/print", { printer: "tape", template_id, data })).status,
      template_id,
    ).toBe(202);
  }
  expect(await admin.ok("GET", "/api/templates")).toEqual(before);

  const { file, picture } = gallery.find(({ template_id }) => template_id === "gallery:patch-panel");
  const { definition, media } = await admin.ok("POST", "/api/templates/import", file);
  const drawn = await admin.ok("POST", "/api/render/draft", { definition, media, model: "PT-P750W" });
  expect(drawn).toMatchObject({ problems: [], picture });
  expect((await admin.ok("POST", "/api/templates/gallery:wifi/duplicate", {})).key).toBe("wifi");
});

test("a sequence prints a label for each item, in order, and a field left out takes its default", async () => {
  const { admin, pictures } = await printingHub();
  const definition = flow({
    code: { symbology: "qr", value: "{{text}}{{number}}" },
    fields: [
      { name: "number", sequence: true },
      { name: "text", default: "Bin " },
    ],
  });
  const { job_id } = await admin.ok("POST", "/api/print", {
    printer: "office",
    definition,
    data: { number: "09-11, X" },
  });
  await admin.until(job_id, { state: "done", label_count: 4, template_id: null });
  expect((await Promise.all(pictures().map((one) => scan(one)))).flat()).toEqual([
    "Bin 09",
    "Bin 10",
    "Bin 11",
    "Bin X",
  ]);
  expect(sameBitmap(pictures()[0], pictures()[1])).toBe(false);
});

test("one label of a long sequence that cannot be drawn refuses them all", async () => {
  const { admin } = await printingHub({ medium: "17x54" });
  const data = { number: `1-30, ${"wide ".repeat(60)}W, 40-50` };
  const { status, body } = await admin.post("/api/print", {
    printer: "office",
    template_id: "gallery:cable-flag",
    data: { ...data, diameter: 9 },
  });
  expect([status, body.error_code]).toEqual([422, "label_does_not_fit"]);
  expect(await admin.ok("GET", "/api/jobs")).toEqual([]);
});

test("a definition in a request takes no serial number unless its sender may write templates", async () => {
  const { admin, key } = await printingHub();
  const printer = await key("print");
  const definition = flow({ lines: [{ text: "{{@serial:private}}" }] });
  for (const path of ["/api/print", "/api/render/preview"])
    expect((await printer.post(path, { printer: "office", definition })).status).toBe(403);
  expect((await admin.post("/api/print", { printer: "office", definition })).status).toBe(202);
  for (const body of [{}, { definition, template_id: "text" }])
    expect((await admin.post("/api/print", { printer: "office", ...body })).status).toBe(422);
});
