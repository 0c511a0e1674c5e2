import sharp from "sharp";
import { expect, test } from "vitest";
import { bitmapOf, sameBitmap, scan } from "#test/bitmaps";
import { desk } from "#test/desk";
import { testHub } from "#test/hub";
import { numberedPng } from "#test/numbered";
import { blankBitmap, Ink } from "@/bitmap/bitmap";
import { toPng } from "@/bitmap/png";
import { BUILT_IN_TEMPLATES } from "@/label/template/built-in";

const MEGABYTE = 1024 * 1024;
const TAPE = { model: "PT-P750W", medium: "tze-12" };

function pattern(width, height, inks = [Ink.black]) {
  const bitmap = blankBitmap(width, height);
  const choices = [Ink.none, ...inks];
  bitmap.dots.forEach((_, i) => (bitmap.dots[i] = choices[((i * i) % 1009) % choices.length]));
  return bitmap;
}

function form(...files) {
  const body = new FormData();
  for (const file of files) body.append("file", new Blob([file]), "shelf.png");
  return body;
}

test.each([TAPE, { medium: "62" }])("each QR template scans back from the wire on $medium", async (roll) => {
  const { admin, pictures } = await desk("tcp", roll);
  const templates = BUILT_IN_TEMPLATES.map(({ id }) => id).filter((id) => id.startsWith("qr_"));
  expect(templates.length).toBeGreaterThanOrEqual(4);
  for (const [index, template_id] of templates.entries()) {
    const qr_payload = `https://example.com/a/${index}`;
    const data = { qr_payload, primary_id: "LH-0042", title: "Drill", secondary: "Shelf 3" };
    await admin.until((await admin.ok("POST", "/api/print", { template_id, data })).job_id, {
      state: "done",
    });
    await expect.poll(pictures).toHaveLength(index + 1);
    expect(await scan(pictures()[index])).toEqual([qr_payload]);
  }
});

test.each([
  [{ medium: "62" }, pattern(696, 200)],
  [{ medium: "62red" }, pattern(696, 200, [Ink.black, Ink.red])],
  [TAPE, pattern(300, 70)],
])("an image of the printable size prints dot for dot, raw and multipart: %o", async (roll, bitmap) => {
  const { admin, pictures } = await desk("snmp", roll);
  const png = await toPng(bitmap);
  const raw = await admin.post("/api/print/image?printer=desk&copies=2", png);
  const multipart = await admin.post("/api/print/image", form(png));

  expect([raw.status, multipart.status]).toEqual([202, 202]);
  await admin.until(multipart.body.job_id, { state: "done", title: "shelf.png" });
  expect(pictures().map((picture) => sameBitmap(picture, bitmap))).toEqual([true, true, true]);
  expect(
    sameBitmap(await bitmapOf(await admin.ok("GET", `/api/jobs/${raw.body.job_id}/image`)), bitmap),
  ).toBe(true);
});

test.each(["usb", "snmp"])("two-colour mode follows the loaded roll over %s", async (transport) => {
  const { admin, emulator, code, pages, refusals, refresh } = await desk(transport);
  for (const media of ["62red", "62"]) {
    emulator.load(media);
    await refresh();
    await admin.until(await code("a", { media: "62" }), { state: "done", media });
  }
  expect([pages.map(({ raster }) => Boolean(raster.red)), refusals]).toEqual([[true, false], []]);
});

test("options reach the printer, and one that it lacks is refused", async () => {
  const { admin, code, pages } = await desk("snmp", TAPE);
  const options = { copies: 2, half_cut: true, chain: true, high_resolution: true };
  await admin.until(await code("a", { options }), { state: "done", label_count: 2 });
  const expected = { halfCut: true, cutAtEnd: false, highResolution: true };
  expect(pages).toMatchObject([expected, expected]);
  expect(await admin.print("a", { printer: "virtual", options: { half_cut: true } })).toMatchObject({
    status: 422,
    body: { error_detail: { field: "options.half_cut" } },
  });
});

test("an upload past a limit, or not an image, is refused and leaves no job", async () => {
  const { admin } = await testHub();
  const png = await numberedPng(1);
  const huge = await sharp({ create: { width: 8001, height: 8001, channels: 3, background: "white" } })
    .png({ compressionLevel: 1 })
    .toBuffer();
  for (const [body, query, status, message] of [
    [Buffer.alloc(25 * MEGABYTE + 1), "", 413, /25 MB/],
    [form(Buffer.alloc(25 * MEGABYTE + 1)), "", 413, /25 MB/],
    [huge, "", 422, /64 megapixels/],
    [png, "copies=101", 422, /copies/],
    [png, "colour=red", 422, /colour/],
    [png.subarray(0, png.length - 30), "", 422, /damaged/],
    [Buffer.from("hello"), "", 422, /not a PNG/],
    [undefined, "", 422, /empty/],
    [form(png, png), "", 422, /exactly one/],
  ]) {
    expect(await admin.post(`/api/print/image?${query}`, body)).toMatchObject({
      status,
      body: { error_message: expect.stringMatching(message) },
    });
  }
  expect(await admin.ok("GET", "/api/jobs")).toEqual([]);
});

test("a body without end is cut off at the limit", async () => {
  const { admin } = await testHub();
  let sent = 0;
  const endless = new ReadableStream({
    pull: (stream) => (sent++, stream.enqueue(new Uint8Array(MEGABYTE))),
  });
  expect((await admin.post("/api/print/image", endless)).status).toBe(413);
  expect(sent).toBeLessThan(30);
});
