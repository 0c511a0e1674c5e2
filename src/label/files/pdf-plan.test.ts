import { grayscale, PDFDocument, PDFName, PDFString, rgb } from "pdf-lib";
import { describe, expect, it } from "vitest";
import { inkBounds, scan } from "#test/bitmaps";
import { barcode, pdfOf, shippingLabel, TRACKING } from "#test/pdfs";
import { surfaceOf } from "#test/surfaces";
import { MM } from "./box";
import { imageOptions } from "./image";
import { countPages, drawPdfPage, pagesIn } from "./pdf";
import { planOf } from "./pdf-plan";

const [wide, roll] = [surfaceOf("QL-1100", "102"), surfaceOf("QL-800", "62")];

async function labelsOf(making, surface = wide, { range, ...given } = {}) {
  const [file, options] = [await making, imageOptions.parse(given)];
  const { pages, parts } = await planOf(file, pagesIn(range, await countPages(file)), [], options);
  const labels = [];
  for (const [at, page] of pages.entries()) {
    const { bitmap } = await drawPdfPage(file, page, options, surface, parts[at]);
    const { left, right, top, bottom } = inkBounds(bitmap);
    labels.push({ ...parts[at], bitmap, width: right - left + 1, height: bottom - top + 1 });
  }
  return labels;
}

/** Cases as the pages of one file, since each file takes a reader of its own. Answers a way to the labels of one. */
function book(cases, options) {
  const file = pdfOf(Object.values(cases), options);
  return (name, given, surface = wide) =>
    labelsOf(file, surface, { ...given, range: String(Object.keys(cases).indexOf(name) + 1) });
}

function prose(page, font, x, y, lines = 8) {
  for (let line = 0; line < lines; line++)
    page.drawText("Cut this out, and tape it to the largest side of the box.", {
      x,
      y: y - 14 * line,
      size: 10,
      font,
    });
}

function headerAndFooter(page, font) {
  for (const y of [16, 820])
    for (const x of [24, 480]) page.drawText("shop.example/returns", { x, y, size: 8, font });
}

const fold = (page) => page.drawLine({ start: { x: 0, y: 380 }, end: { x: 595, y: 380 }, dashArray: [4, 3] });

const COMPANY = {
  "instructions below": (page, font) => prose(page, font, 30, 300),
  "instructions beside it": (page, font) => prose(page, font, 330, 700),
  "a fold line and a receipt": (page, font) => (fold(page), prose(page, font, 30, 360, 20)),
  "a browser's header and footer": headerAndFooter,
};

describe.each([true, false])("with framed: %s", (framed) => {
  const among = (more) => (page, font) => (
    shippingLabel(page, font, { framed, bottom: 388 }),
    more(page, font)
  );
  const cases = Object.entries({ nothing() {}, ...COMPANY }).map(([name, more]) => [name, among(more)]);
  const labelsWith = book(Object.fromEntries(cases));

  it.each(Object.keys(COMPANY))("finds the label on a page with %s", async (name) => {
    const [[alone], labels] = [await labelsWith("nothing"), await labelsWith(name)];
    expect(labels.map(({ ink }) => ink)).toEqual([alone.ink]);
    expect(labels[0].width).toBeGreaterThan(0.95 * wide.printDots);
    expect(await scan(labels[0].bitmap)).toEqual([TRACKING]);
  });

  const places = [
    [10, 445],
    [315, 445],
    [10, 10],
    [315, 10],
  ];
  const sheet = (count) => (page, font) =>
    places.slice(0, count).forEach(([left, bottom]) => shippingLabel(page, font, { left, bottom, framed }));
  const labelsOnSheet = book({ 2: sheet(2), 4: sheet(4) }, { size: [610, 880] });

  it.each([2, 4])("makes %i labels of a sheet", async (count) => {
    const labels = await labelsOnSheet(String(count));
    expect(labels.map(({ ink }) => [ink.left > 305, ink.top > 440])).toEqual(
      places.slice(0, count).map(([x, y]) => [x > 305, y < 440]),
    );
    for (const { bitmap } of labels) expect(await scan(bitmap)).toEqual([TRACKING]);
  });
});

const labelsOn = book({
  touching: (page, font) => [14, 297].forEach((left) => shippingLabel(page, font, { left })),
  halved(page, font) {
    page.drawText("Example Parcel", { x: 30, y: 780, font });
    barcode(page, 400, 480);
    page.drawLine({ start: { x: 10, y: 421 }, end: { x: 585, y: 421 } });
    prose(page, font, 30, 390, 20);
  },
  invoice(page, font) {
    barcode(page, 380, 760, { height: 28 });
    for (const y of [780, 560, 200]) prose(page, font, 60, y);
  },
  folded: (page, font) => (shippingLabel(page, font), fold(page)),
});

it("parts labels whose frames touch", async () => {
  expect((await labelsOn("touching")).map(({ ink }) => ink.left > 297)).toEqual([false, true]);
});

it("keeps all of a label that fills half a sheet, above a cutting line", async () => {
  const [{ ink }, ...more] = await labelsOn("halved");
  expect([ink.width > 500, ink.height < 330, more]).toEqual([true, true, []]);
});

it("leaves an invoice with a barcode whole, and any page when asked", async () => {
  expect(await labelsOn("invoice")).toMatchObject([{ found: false }]);
  expect(await labelsOn("folded", { crop: "none" })).toMatchObject([{ found: false }]);
});

const block = (x, y, width, height) => (page) =>
  page.drawRectangle({ x: x * MM, y: y * MM, width: width * MM, height: height * MM });
const sized = (width, height) => ({ size: [width * MM, height * MM] });

const OWN_SIZES = [
  ["a die-cut label", surfaceOf("QL-800", "62x29"), [62, 29], [3, 4, 50, 20], {}, 591],
  ["tape", surfaceOf("PT-P750W", "tze-24"), [65, 24], [2, 4, 60, 16], {}, 425],
  ["a wider roll", roll, [25, 25], [2, 2, 20, 20], {}, 236],
  ["a roll, with ink at its very edge", roll, [62, 40], [0, 5, 50, 20], {}, 591],
  ["a roll, at a percentage", roll, [25, 25], [2, 2, 20, 20], { scale: 200 }, 472],
  ["a roll, or fills it when asked", roll, [25, 25], [2, 2, 20, 20], { scale: "fit" }, 676],
];
const labelsSizedFor = book(
  Object.fromEntries(
    OWN_SIZES.map(([name, , size, ink]) => [
      name,
      (page) => (page.setSize(...sized(...size).size), block(...ink)(page)),
    ]),
  ),
);

it.each(OWN_SIZES)(
  "prints a page at its own size on %s",
  async (name, surface, _page, _ink, options, dots) => {
    const [{ width }] = await labelsSizedFor(name, options, surface);
    expect(Math.abs(width - dots)).toBeLessThanOrEqual(2);
  },
);

it("gives pages of one size one scale, and leaves a blank one out", async () => {
  const pages = [block(10, 10, 80, 120), () => {}, block(10, 10, 20, 20)];
  const [large, small, ...more] = await labelsOf(pdfOf(pages, sized(100, 150)), roll);
  expect([Math.round(large.width / small.width), more]).toEqual([4, []]);
});

it("prints grey and coloured text, but not the shading behind black text", async () => {
  const word = (color) => (page, font) =>
    page.drawText("Best before", { x: 20, y: 20, size: 14, font, color });
  const shaded = (page, font) => {
    page.drawRectangle({ x: 10, y: 10, width: 120, height: 30, color: grayscale(0.65) });
    word(grayscale(0))(page, font);
  };
  const colours = [grayscale(0), grayscale(0.6), rgb(1, 0.4, 0), rgb(0, 0.7, 0.95)];
  const labels = await labelsOf(pdfOf([...colours.map(word), shaded], sized(62, 20)), roll);
  const [black, ...others] = labels.map(({ bitmap }) => bitmap.dots.filter(Boolean).length);
  for (const dots of others) expect(Math.abs(dots / black - 1)).toBeLessThan(0.3);
});

/** A page with one character, in a Japanese font that the file only names. */
async function unembedded(character) {
  const pdf = await PDFDocument.create();
  const [Registry, Ordering] = ["Adobe", "Japan1"].map((name) => PDFString.of(name));
  const font = { Type: "Font", BaseFont: "HeiseiMin-W3" };
  const FontDescriptor = { Type: "FontDescriptor", FontName: font.BaseFont, Flags: 4 };
  const inner = {
    ...font,
    Subtype: "CIDFontType0",
    CIDSystemInfo: { Registry, Ordering, Supplement: 2 },
    FontDescriptor,
  };
  const outer = { ...font, Subtype: "Type0", Encoding: "UniJIS-UCS2-H", DescendantFonts: [inner] };
  const { node } = pdf.addPage([100, 100]);
  node.setFontDictionary(PDFName.of("F"), pdf.context.register(pdf.context.obj(outer)));
  const code = character.charCodeAt(0).toString(16).padStart(4, "0");
  node.addContentStream(pdf.context.register(pdf.context.stream(`BT /F 60 Tf 20 30 Td <${code}> Tj ET`)));
  return pdf.save();
}

it("draws a font that is not embedded with the hub's own, and never as boxes", async () => {
  const [[square], [star]] = [await labelsOf(unembedded("■"), roll), await labelsOf(unembedded("★"), roll)];
  const filled = ({ bitmap, width, height }) => bitmap.dots.filter(Boolean).length / (width * height);
  expect([filled(square) > 0.95, filled(star) < 0.5]).toEqual([true, true]);
  const outcomes = [];
  for (const character of "東京")
    outcomes.push(await labelsOf(unembedded(character), roll).then(([one]) => filled(one), String));
  // Two characters differ, and so do two refusals. Two boxes would not.
  expect(outcomes[0]).not.toEqual(outcomes[1]);
  for (const outcome of outcomes)
    expect(String(outcome)).toMatch(/^0\.|Page 1: The PDF does not hold its font/);
});
