import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { bitmapOf, sameBitmap, scan } from "#test/bitmaps";
import { dymoLabel, dymoObject, dymoText, lbx, lbxCode, lbxText, PAPERS } from "#test/designs";
import { testHub } from "#test/hub";
import { printingHub } from "#test/printing-hub";

const ROUTE = "/api/templates/import/design";
const OBJECTS = [
  lbxText("Drill", [80, 20, 150, 30], { name: "title" }),
  lbxCode("QRCODE", "T-1", [10, 10, 48, 48], { name: "tag" }),
];

test("a design is imported, raw or multipart, and prints as it previews with no data", async () => {
  const { admin, pictures } = await printingHub();
  const file = lbx(OBJECTS, { paper: { ...PAPERS.roll62, orientation: "portrait" } });
  const form = new FormData();
  form.set("file", new Blob([file]), "Größe 2.lbx");
  expect(await admin.post(ROUTE, form)).toMatchObject({
    status: 201,
    body: {
      template: {
        key: "gro-e-2",
        name: "Größe 2",
        media: "62",
        fields: [
          { name: "title", default: "Drill" },
          { name: "tag", default: "T-1" },
        ],
      },
      warnings: expect.arrayContaining([{ code: "font", message: expect.stringContaining('"Arial"') }]),
    },
  });
  expect((await admin.ok("POST", `${ROUTE}?key=gro-e-2`, file)).template.key).toBe("gro-e-2-2");

  const request = { printer: "office", template_id: "gro-e-2" };
  const previewed = await bitmapOf(await admin.ok("POST", "/api/render/preview", request));
  expect(await scan(previewed)).toEqual(["T-1"]);
  await admin.until((await admin.ok("POST", "/api/print", request)).job_id, { state: "done" });
  expect(sameBitmap(pictures()[0], previewed)).toBe(true);
});

test("bad files get a 422 that says why, and leave nothing behind", async () => {
  const { admin } = await testHub();
  const label = dymoLabel(dymoText("A")).toString();
  const linked = dymoObject("ImageObject", [400, 200, 900, 900], {
    ImageLocation: "file:///nowhere/logo.png",
  });
  const before = await admin.ok("GET", "/api/templates");
  for (const [file, words] of [
    ["Dear Sir", "is not a design"],
    ["<html></html>", "is not a design"],
    [zipSync({ "content.xml": new Uint8Array(9) }), "is not a design"],
    [lbx(OBJECTS).subarray(0, 300), "damaged"],
    [label.replace("?>", '?><!DOCTYPE a [<!ENTITY b "c">]>'), "DOCTYPE"],
    [label.replace("<Name>", "<a>".repeat(100)), "damaged"],
    [label.replace("<Name>", `${"<a/>".repeat(100_000)}<Name>`), "100,000 tags"],
    [dymoLabel(Array(1001).fill(dymoText("A"))), "1,000 objects"],
    [zipSync({ "label.xml": new Uint8Array(51 * 2 ** 20) }, { level: 1 }), "50 MB"],
    [dymoLabel(linked), "is not in the file"],
  ]) {
    const { status, body } = await admin.post(ROUTE, Buffer.from(file));
    expect([status, body.error_message]).toEqual([422, expect.stringContaining(words)]);
  }
  expect(await admin.ok("GET", "/api/templates")).toEqual(before);
});

test("a template for a roll that no printer takes previews everywhere, and is not printed", async () => {
  const { admin } = await testHub();
  for (const [file, media] of [
    [lbx(OBJECTS, { paper: PAPERS.tape24 }), "tze-24"],
    [dymoLabel(dymoText("A")), "dymo-30252"],
  ]) {
    const { id, key, definition } = (await admin.ok("POST", ROUTE, file)).template;
    const png = await admin.ok("POST", "/api/render/preview", { template_id: key });
    expect(await admin.ok("POST", "/api/render/preview", { template_id: id, printer: "virtual" })).toEqual(
      png,
    );
    expect(await admin.ok("POST", `/api/render/preview?key=${key}`, {})).toEqual(png);
    const drawn = await admin.ok("POST", "/api/render/draft", { definition, media });
    expect(drawn.picture.image).toContain(png.toString("base64"));
    const image = await admin.post(`/api/render/image?media=${media}`, png, { accept: "application/json" });
    expect(image.body).toMatchObject({ media, mismatch: expect.stringContaining("cannot take it") });
    expect((await admin.post("/api/print", { template_id: key })).status).toBeOneOf([409, 422]);
  }
  expect(
    (await admin.post("/api/render/preview", { template_id: "text", data: { text: "A" }, media: "nothing" }))
      .status,
  ).toBe(422);

  await admin.ok("DELETE", "/api/printers/virtual");
  expect((await admin.post("/api/render/preview", { template_id: "imported-design" })).status).toBe(200);
});
