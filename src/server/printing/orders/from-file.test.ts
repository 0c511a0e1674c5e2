import { expect, test } from "vitest";
import { bitmapOf, sameBitmap, scan } from "#test/bitmaps";
import { testHub } from "#test/hub";
import { pdfOf, shippingLabel, TRACKING } from "#test/pdfs";
import { rig } from "#test/rig";

test("the chosen pages of a PDF print as previewed, and the barcode scans from the printer's output", async () => {
  const { admin, addPrinter } = await testHub();
  const { connection, pictures } = rig("snmp", { model: "QL-1110NWB", medium: "102" });
  await addPrinter("parcels", { connection });
  const words = (text) => (page, font) => page.drawText(text, { font, x: 50, y: 50 });
  const file = await pdfOf([words("Invoice"), shippingLabel, words("Fragile")]);
  const query = "printer=parcels&pages=2-";

  const { job_id } = await admin.ok("POST", `/api/print/image?${query}`, file);
  await admin.until(job_id, { state: "done", labels_printed: 2, title: "PDF" });

  expect(await scan(pictures()[0])).toEqual([TRACKING]);
  const preview = await admin.ok("POST", `/api/render/image?${query}`, file);
  expect(sameBitmap(pictures()[0], await bitmapOf(preview))).toBe(true);
  const second = await admin.ok("POST", `/api/render/image?${query}&label=2`, file, {
    accept: "application/json",
  });
  expect(second).toMatchObject({ label_count: 2, media: "102" });
  expect(second.image).toContain(
    (await admin.ok("GET", `/api/jobs/${job_id}/image?label=2`)).toString("base64"),
  );

  for (const [more, body, message] of [
    ["pages=4", file, /pages 1 to 3/],
    ["", file.subarray(0, 200), /damaged/],
    ["", "text", /not a PNG.*or a PDF/],
  ]) {
    const answer = await admin.post(`/api/print/image?printer=parcels&${more}`, body);
    expect(answer.body).toMatchObject({ status: 422, error_message: expect.stringMatching(message) });
  }
});

test("a print and its preview say what was cropped away, left out, or made unreadable", async () => {
  const { admin, addPrinter } = await testHub();
  await addPrinter("parcels", { model: "QL-1100", media: "102", connection: { type: "virtual" } });
  const sheet = (page, font) => (shippingLabel(page, font), page.drawText("Fold", { font, x: 50, y: 50 }));
  const file = await pdfOf([sheet, () => {}]);
  const preview = (query, body = file) =>
    admin.ok("POST", `/api/render/image?printer=parcels&${query}`, body, { accept: "application/json" });
  const codes = ({ warnings }) => warnings.map(({ code }) => code);

  const printed = await admin.ok("POST", "/api/print/image?printer=parcels", file);
  expect(printed.warnings).toMatchObject([
    { code: "cropped", page: 1 },
    { code: "blank_page", page: 2 },
  ]);
  await admin.until(printed.job_id, { state: "done", labels_printed: 1 });
  expect(await preview("pages=1-2&crop=none")).toMatchObject({ label_count: 2, warnings: [] });
  expect(codes(await preview("pages=1&scale=15"))).toEqual(["cropped", "code_unreadable"]);

  const { image, original } = await preview("original=true&rotate=180");
  expect(Object.values(original.box).map(Math.round)).toEqual([3, 2, 49, 52]);
  const png = Buffer.from(image.split(",")[1], "base64");
  expect(codes(await preview("scale=15", png))).toEqual(["code_unreadable"]);
  expect(codes(await preview("crop=0,0,100,50", png))).toEqual(["cropped"]);
  for (const query of ["crop=60,0,50,50", "crop=left", "scale=0", "scale=150", "crop=60,60,30,20"])
    expect((await admin.post(`/api/print/image?printer=parcels&${query}`, file)).status, query).toBe(422);
});
