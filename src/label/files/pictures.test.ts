import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import sharp from "sharp";
import { describe, expect, it, onTestFinished } from "vitest";
import { inkBounds, scan } from "#test/bitmaps";
import { tempFolder, testHub } from "#test/hub";
import { standIn } from "#test/servers";
import { surfaceOf } from "#test/surfaces";
import { Ink } from "@/bitmap/bitmap";
import { isLabelError } from "../label-error";
import { drawImage, imageOptions } from "./image";

const [roll, redRoll] = [surfaceOf("QL-820NWB", "62"), surfaceOf("QL-800", "62red")];
const render = async (file, options = {}, surface = roll) =>
  (await drawImage(await file, imageOptions.parse(options), surface)).bitmap;
const shareOf = ({ dots }, ink = Ink.black) => dots.filter((dot) => dot === ink).length / dots.length;
const solid = (background) =>
  sharp({ create: { width: 64, height: 32, channels: 3, background } })
    .png()
    .toBuffer();
const svg = (inside, size = 'width="600" height="300"') =>
  Buffer.from(
    `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xi="http://www.w3.org/2001/XInclude" ${size}>${inside}</svg>`,
  );

/** Thin strokes, as of writing, over a tenth of the picture or less. */
const strokes = (colour) =>
  Array.from(
    { length: 60 },
    (_, at) =>
      `<rect x="${40 + (at % 20) * 26}" y="${40 + Math.floor(at / 20) * 80}" width="4" height="50" fill="${colour}"/>`,
  ).join("");
const ground = (fill) => `<rect width="600" height="300" fill="${fill}"/>`;
const lit = (from, to) =>
  `<linearGradient id="g" x2="1" y2="1"><stop stop-color="${from}"/><stop offset="1" stop-color="${to}"/></linearGradient>${ground("url(#g)")}`;
const picture = (inside, format = "png") => sharp(svg(inside)).toFormat(format).toBuffer();

async function expectStrokes(bitmap) {
  const { dots } = await render(picture(strokes("black")));
  expect(bitmap.dots).toHaveLength(dots.length);
  expect(dots.filter((dot, at) => dot !== bitmap.dots[at]).length / dots.length).toBeLessThan(0.02);
}

describe("writing comes out black on white", () => {
  it.each([
    ["a photo of paper in poor light", lit("#8a8070", "#4a4438") + strokes("#201c18"), "jpeg"],
    ["a photo of paper, half in shadow", lit("#e0e0e0", "#505050") + strokes("#181818"), "jpeg"],
    ["pencil on grey paper", lit("#c8c8c8", "#b0b0b0") + strokes("#787878"), "jpeg"],
    ["black on a flat dark grey", ground("#666") + strokes("black"), "png"],
    ["a screenshot in dark mode", ground("#1e1e1e") + strokes("#d4d4d4"), "png"],
    [
      "a coloured bubble in dark mode",
      `${ground("#111")}<rect x="20" y="20" width="200" height="90" fill="#5a53ea"/>${strokes("white")}`,
      "png",
    ],
    ["grey on black, as a phone's screenshot", ground("black") + strokes("#98989f"), "jpeg"],
  ])("from %s", async (_, inside, format) => expectStrokes(await render(picture(inside, format))));

  it("from white on a clear ground only with invert, which the refusal names", async () => {
    const file = picture(strokes("white"));
    await expect(render(file)).rejects.toMatchObject({ field: "invert" });
    await expectStrokes(await render(file, { invert: true }));
  });
});

it("warns that it took a picture for dark mode", async () => {
  const { admin } = await testHub();
  const file = await picture(ground("#1e1e1e") + strokes("white"));
  const codes = async (query) =>
    (await admin.ok("POST", `/api/print/image${query}`, file)).warnings.map(({ code }) => code);
  expect([await codes(""), await codes("?invert=false")]).toEqual([["inverted"], []]);
});

it("leaves dark what is meant to be", async () => {
  const sign = ground("black") + strokes("white");
  const bold = '<rect x="100" y="100" width="120" height="100" fill="white"/>';
  const kept = [
    render(picture(sign), { invert: false }),
    render(picture(sign), { dither: true }),
    render(svg(sign)),
    render(sharp(svg(sign)).resize(696).png().toBuffer()),
    render(picture(lit("#234", "#456") + strokes("white") + bold)),
    render(picture(ground("#666") + strokes("black")), { whiten: false }),
    render(picture(strokes("black")), { invert: true }),
  ];
  for (const bitmap of await Promise.all(kept)) expect(shareOf(bitmap)).toBeGreaterThan(0.8);
  expect(
    shareOf(await render(picture(ground("red") + strokes("black")), {}, redRoll), Ink.red),
  ).toBeGreaterThan(0.9);
});

it.each([
  ["#ffb0b0", 0, 0.31],
  ["#ff0000", 0, 1],
  ["#800000", 0.5, 0.5],
  ["#808080", 0.5, 0],
])("dithers %s on the black/red roll into %f black and %f red", async (colour, black, red) => {
  const bitmap = await render(solid(colour), { dither: true }, redRoll);
  expect(shareOf(bitmap)).toBeCloseTo(black, black ? 1 : 9);
  expect(shareOf(bitmap, Ink.red)).toBeCloseTo(red, red % 1 ? 1 : 9);
});

const CORNER = '<rect width="300" height="150"/>';
const corner = () => sharp(svg(ground("white") + CORNER)).removeAlpha();
const FORMATS = {
  svg: () =>
    Buffer.concat([Buffer.from('\ufeff<?xml version="1.0"?>\n<!-- Saved by an editor -->\n'), svg(CORNER)]),
  "fax TIFF": () => corner().toColourspace("b-w").tiff({ compression: "ccittfax4", bitdepth: 1 }).toBuffer(),
  "CMYK TIFF": () => corner().toColourspace("cmyk").tiff({ compression: "lzw" }).toBuffer(),
  avif: () => corner().resize(64).avif({ effort: 0 }).toBuffer(),
  // No library here writes HEIC.
  heic: () => readFileSync("test/fixtures/black-corner.heic"),
};

it.each(Object.keys(FORMATS))(
  "prints a %s, and answers a damaged one with a result or a refusal",
  async (format) => {
    const file = await FORMATS[format]();
    const bitmap = await render(file, { rotate: 0 });
    expect([bitmap.width, bitmap.height, bitmap.dots[0]]).toEqual([696, 348, Ink.black]);
    expect(shareOf(bitmap)).toBeCloseTo(0.25, 1);
    for (const [at, bits] of fc.sample(
      fc.tuple(fc.integer({ min: 12, max: file.length - 1 }), fc.nat(255)),
      2,
    )) {
      const damaged =
        bits % 2 ? file.subarray(0, at) : file.map((byte, index) => (index === at ? byte ^ bits : byte));
      expect(await render(damaged).then(Boolean, isLabelError)).toBe(true);
    }
  },
);

it("refuses a TIFF of several pages, of which one would be lost", async () => {
  const pages = [await solid("black"), await solid("grey")];
  await expect(
    render(
      sharp(pages, { join: { animated: true } })
        .tiff()
        .toBuffer(),
    ),
  ).rejects.toThrow("2 pages");
});

describe("an SVG", () => {
  it("is drawn sharp however small it calls itself, and has a font for its text", async () => {
    const code = await (await import("qrcode")).toString("Basil", { type: "svg" });
    expect(await scan(await render(Buffer.from(code)))).toEqual(["Basil"]);
    const text = svg('<text y="20" font-family="Inter" font-size="20">I</text>', 'viewBox="0 0 40 24"');
    // One solid bar: neither a serif nor the box of a missing glyph.
    const bitmap = await render(text);
    const { left, right, top, bottom } = inkBounds(bitmap);
    expect(bitmap.dots.filter(Boolean).length / ((right - left + 1) * (bottom - top + 1))).toBeGreaterThan(
      0.95,
    );
  });

  it("loads nothing from outside itself", async () => {
    const [server, folder, black] = [await standIn(() => [404]), tempFolder(), await solid("black")];
    onTestFinished(server.close);
    writeFileSync(join(folder, "black.png"), black);
    writeFileSync(join(folder, "part.svg"), svg(CORNER));
    const image = (href) => `<image width="600" height="300" href="${href}"/>`;
    const outside = [folder, `file://${folder}`, server.url].map(
      (place) =>
        `${image(`${place}/black.png`)}<xi:include href="${place}/part.svg"><xi:fallback/></xi:include><style>@import url(${place}/a.css);</style>`,
    );
    const dot = '<rect width="6" height="6"/>';
    expect(shareOf(await render(svg(dot + outside.join(""))))).toBeLessThan(0.001);
    expect(server.requests).toEqual([]);
    expect(
      shareOf(await render(svg(image(`data:image/png;base64,${black.toString("base64")}`)))),
    ).toBeCloseTo(1);
  });
});
