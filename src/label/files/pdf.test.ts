import childProcess from "node:child_process";
import { randomBytes } from "node:crypto";
import { syncBuiltinESMExports } from "node:module";
import fc from "fast-check";
import { degrees, PDFName, PDFString, PDFDocument } from "pdf-lib";
import { expect, it, onTestFinished, vi } from "vitest";
import { inkBounds, scan } from "#test/bitmaps";
import { pdfOf, shippingLabel, TRACKING } from "#test/pdfs";
import { surfaceOf } from "#test/surfaces";
import { askDecoder, DECODER_LIMITS } from "./decoder/ask";
import { ANSWERS } from "./decoder/messages";
import { imageOptions } from "./image";
import { countPages, pagesIn, drawPdfPage } from "./pdf";

const wide = surfaceOf("QL-1100", "102");
const render = async (file, surface = wide, options = {}, page = 1) =>
  drawPdfPage(await file, page, imageOptions.parse(options), surface);

it.each([
  ["upright", 0, wide, "across"],
  ["on its side", 90, wide, "along"],
  ["in high resolution", 0, { ...wide, feedScale: 2 }, "across"],
])(
  "fills a 102 mm roll with a shipping label %s in the corner of an A4 page",
  async (_, turn, surface, lies) => {
    const file = pdfOf([(page, font) => (shippingLabel(page, font), page.setRotation(degrees(turn)))]);
    const { bitmap, direction } = await render(file, surface);
    const { left, right, top, bottom } = inkBounds(bitmap);
    expect(direction).toBe(lies);
    expect((lies === "across" ? right - left : bottom - top) / wide.printDots).toBeGreaterThan(0.95);
    expect(await scan(bitmap)).toEqual([TRACKING]);
  },
);

it("keeps the margins when asked, and those of a page made for the roll", async () => {
  const whole = await render(pdfOf([shippingLabel]), wide, { trim: false });
  expect(inkBounds(whole.bitmap).right).toBeLessThan(wide.printDots * 0.55);
  const dot = (page) => page.drawRectangle({ x: 10, y: 10, width: 20, height: 20 });
  const made = await render(pdfOf([dot], { size: [288, 432] }));
  expect(inkBounds(made.bitmap).right).toBeLessThan(wide.printDots * 0.12);
});

it("prints the standard fonts that a PDF does not embed, and a blank page as blank", async () => {
  const fonts = { Helvetica: "I", "Times-Bold": "I", Courier: "I", Symbol: "Ω", ZapfDingbats: "✂" };
  const pdf = await PDFDocument.create();
  for (const [name, text] of Object.entries(fonts))
    pdf.addPage([100, 100]).drawText(text, { x: 10, y: 20, size: 80, font: await pdf.embedFont(name) });
  pdf.addPage([100, 100]);
  const file = await pdf.save();
  const inks = [];
  for (let page = 1; page <= 6; page++) {
    const { bitmap } = await render(file, surfaceOf("QL-800", "62"), { trim: false }, page);
    inks.push(bitmap.dots.filter(Boolean).length);
  }
  expect(inks.map((dots) => dots > 5000)).toEqual([true, true, true, true, true, false]);
  expect(new Set(inks).size).toBe(6);
});

it("hands a large PDF to its reader whole", async () => {
  const pdf = await PDFDocument.load(await pdfOf([shippingLabel]));
  await pdf.attach(randomBytes(2_000_000), "scan.bin");
  expect(await scan((await render(pdf.save())).bitmap)).toEqual([TRACKING]);
});

it("names what is wrong with a PDF", async () => {
  await expect(countPages(Buffer.from("%PDF-1.7\nnothing"))).rejects.toThrow(/damaged/);
  await expect(countPages(await pdfOf(Array(201).fill(() => {})))).rejects.toThrow(/limit is 200 pages/);
  const locked = await PDFDocument.create();
  locked.addPage();
  const secret = PDFString.of("x".repeat(32));
  locked.context.trailerInfo.Encrypt = locked.context.obj({
    Filter: "Standard",
    V: 1,
    R: 2,
    O: secret,
    U: secret,
    P: -4,
  });
  await expect(countPages(await locked.save({ useObjectStreams: false }))).rejects.toThrow(/password/);
});

/** Resolves with the signal that ends the next decoder. */
function nextEnding() {
  const fork = vi.spyOn(childProcess, "fork");
  syncBuiltinESMExports();
  onTestFinished(() => (fork.mockRestore(), syncBuiltinESMExports()));
  return () => fork.mock.results[0].value.signalCode;
}

it("kills a decoder at its time limit", async () => {
  const pdf = await PDFDocument.create();
  // Each form draws the one before it ten times.
  let form = pdf.context.register(
    pdf.context.stream("0 0 9 9 re f", { Subtype: "Form", BBox: [0, 0, 9, 9] }),
  );
  for (let depth = 0; depth < 12; depth++) {
    const dictionary = { Subtype: "Form", BBox: [0, 0, 9, 9], Resources: { XObject: { F: form } } };
    form = pdf.context.register(pdf.context.stream("/F Do ".repeat(10), dictionary));
  }
  const { node } = pdf.addPage();
  node.setXObject(PDFName.of("F"), form);
  node.addContentStream(pdf.context.register(pdf.context.stream("/F Do")));
  const ending = nextEnding();
  const question = { ask: "survey", crop: "none", page: 1, rotate: 0 };
  await expect(
    askDecoder(await pdf.save(), question, ANSWERS.box, { ...DECODER_LIMITS, seconds: 2 }),
  ).rejects.toThrow(/more than 2 seconds/);
  await expect.poll(ending).toBe("SIGKILL");
});

it("kills a decoder at its memory limit, which counts pictures too", async () => {
  const file = await pdfOf([(page) => page.drawText("memory")]);
  const limits = { ...DECODER_LIMITS, megabytes: 300 };
  const draw = (side) => {
    const box = { left: 0, top: 0, width: 500, height: 500 };
    return askDecoder(
      file,
      { ask: "pixels", page: 1, rotate: 0, box, width: side, height: side },
      ANSWERS.bytes,
      limits,
    );
  };
  expect((await draw(10)).length).toBe(300);
  await expect(draw(8000)).rejects.toThrow(/more than 300 MB/);
  expect((await draw(10)).length).toBe(300);
});

it("keeps no decoder once it is idle", async () => {
  const ending = nextEnding();
  const file = await pdfOf([(page) => page.drawText("idle")]);
  expect(
    await askDecoder(file, { ask: "page_count" }, ANSWERS.count, { ...DECODER_LIMITS, idleMs: 10 }),
  ).toBe(1);
  await expect.poll(ending).toBe("SIGKILL");
});

it("reads page ranges", () => {
  expect(pagesIn(undefined, 3)).toEqual([1, 2, 3]);
  expect(pagesIn("7, 1 - 2,9-", 10)).toEqual([7, 1, 2, 9, 10]);
  expect(() => pagesIn("4", 3)).toThrow(/pages 1 to 3/);
  expect(() => pagesIn("3-1", 3)).toThrow(/backwards/);
  const range = fc.string({ unit: fc.constantFrom(..."0129-, x"), maxLength: 8 });
  fc.assert(
    fc.property(range, (text) => {
      try {
        return pagesIn(text, 20).every((page) => Number.isInteger(page) && page >= 1 && page <= 20);
      } catch (error) {
        return error.field === "pages";
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
});
