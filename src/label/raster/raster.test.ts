import fc from "fast-check";
import { expect, test } from "vitest";
import { blankBitmap, Ink, paste } from "@/bitmap/bitmap";
import { MODELS } from "@/printer/families";
import { surfaceOf } from "@/server/printing/rolls/surface";
import { inkBounds, sameBitmap } from "#test/bitmaps";
import { patterned, pwgOf } from "#test/ipp";
import { imageOptions } from "../files/image";
import { dotsOf } from "../surface";
import { drawRasterPage, windowOn } from "./draw";
import { linesOf, PWG, readRaster } from "./read";
import { pwgPageOf } from "./write";

const drawn = (file, media = "62", fine = false) =>
  drawRasterPage(file, 1, imageOptions.parse({}), surfaceOf("QL-820NWB", media, fine));
const unpacked = (page) => Array.from(linesOf(page), (line) => [...line]);

function urfOf(width, height, lines, { count = 1, bits = 8 } = {}) {
  const header = Buffer.alloc(44);
  header.write("UNIRAST");
  header.set([bits, Number(bits === 24)], 12);
  [
    [count, 8],
    [width, 24],
    [height, 28],
    [300, 32],
  ].forEach(([value, at]) => header.writeUInt32BE(value, at));
  return Buffer.concat([header, Buffer.from(lines)]);
}

const bitmaps = fc
  .tuple(
    fc.integer({ min: 1, max: 300 }),
    fc.integer({ min: 1, max: 300 }),
    fc.array(fc.tuple(fc.nat(), fc.nat(900), fc.nat(2))),
  )
  .map(([width, height, runs]) => {
    const bitmap = blankBitmap(width, height);
    for (const [at, length, ink] of runs)
      bitmap.dots.fill(ink, at % bitmap.dots.length, (at % bitmap.dots.length) + length);
    return bitmap;
  });

test("lines repeat, and hold runs, literals and a white rest", () => {
  const [page] = readRaster(urfOf(6, 3, [1, 1, 9, 255, 1, 2, 128, 0, 5, 7]));
  expect(unpacked(page)).toEqual([
    [9, 9, 1, 2, 255, 255],
    [9, 9, 1, 2, 255, 255],
    [7, 7, 7, 7, 7, 7],
  ]);
  expect(unpacked(readRaster(urfOf(2, 1, [0, 1, 1, 2, 3], { bits: 24 }))[0])).toEqual([[1, 2, 3, 1, 2, 3]]);
});

test("any bitmap is read back as it was written, and no shorter file is read at all", () =>
  fc.assert(
    fc.property(bitmaps, fc.nat(), (bitmap, cut) => {
      const file = pwgOf(bitmap);
      const [page] = readRaster(file);
      const inkAt = (line, x) =>
        page.bits === 1
          ? Number(!(line[x >> 3] & (0x80 >> (x & 7))))
          : line[3 * x + 1]
            ? Ink.none
            : line[3 * x]
              ? Ink.red
              : Ink.black;
      const dots = Buffer.concat(
        Array.from(linesOf(page), (line) => new Uint8Array(page.width).map((_, x) => inkAt(line, x))),
      );
      expect(sameBitmap({ ...page, dots }, bitmap)).toBe(true);
      expect(() => readRaster(file.subarray(0, file.length - 1 - (cut % (file.length - 4))))).toThrow(
        "cut short",
      );
    }),
    { numRuns: 40 },
  ));

test("a damaged file is refused with a reason, or has exactly the lines that it claims", () => {
  const files = [pwgOf([patterned(40, 9), patterned(9, 3)]), urfOf(6, 3, [1, 1, 9, 255, 1, 2, 128, 0, 5, 7])];
  const places = fc.oneof(fc.nat(), fc.integer({ min: 276, max: 460 }));
  fc.assert(
    fc.property(
      fc.constantFrom(...files),
      fc.array(fc.tuple(places, fc.nat(255)), { maxLength: 4 }),
      (sound, edits) => {
        const file = Buffer.from(sound);
        for (const [at, byte] of edits) file[at % file.length] = byte;
        let pages;
        try {
          pages = readRaster(file);
        } catch (error) {
          return void expect(error.isLabelError).toBe(true);
        }
        expect(pages.map((page) => [...linesOf(page)].length)).toEqual(pages.map(({ height }) => height));
      },
    ),
    { numRuns: 2000 },
  );
});

test("a few bytes that claim much are refused by their headers", () => {
  const white = (side) =>
    urfOf(
      side,
      side,
      Array(side / 250)
        .fill([249, 128])
        .flat(),
    );
  const times = (file, count) => Buffer.concat([file, ...Array(count - 1).fill(file.subarray(12))]);
  expect(() => readRaster(urfOf(2 ** 32 - 1, 2 ** 32 - 1, []))).toThrow("64 megapixels");
  expect(() => readRaster(urfOf(60_000_000, 1, [0, 128]))).toThrow("65535 pixels");
  expect(() => readRaster(times(white(8000), 8))).toThrow("500 megapixels");
  expect(readRaster(times(white(250), 200))).toHaveLength(200);
  expect(() => readRaster(times(white(250), 201))).toThrow("200 pages");
  expect(() => readRaster(urfOf(1, 1, [0, 128], { count: 2 }))).toThrow("cut short");
});

test("the printable size prints dot for dot, and the whole page is cropped to it", async () => {
  const label = patterned(696, 271);
  const page = blankBitmap(732, 342);
  page.dots.fill(Ink.black);
  paste(page, label, 18, 35);
  for (const [file, media] of [
    [label, "62"],
    [label, "62x29"],
    [page, "62x29"],
  ])
    expect(sameBitmap((await drawn(pwgOf(file), media)).bitmap, label)).toBe(true);
  const endless = (await drawn(pwgOf(page))).bitmap;
  expect(endless.height).toBe(272);
  expect(sameBitmap({ ...label, dots: endless.dots.subarray(0, label.dots.length) }, label)).toBe(true);

  const upright = patterned(271, 696);
  const turned = await drawn(pwgOf(upright), "62x29");
  expect([turned.direction, sameBitmap(turned.bitmap, upright)]).toEqual(["along", true]);
  const red = { ...label, dots: label.dots.map((ink, at) => ink * (1 + (at % 2))) };
  expect(sameBitmap((await drawn(pwgOf(red), "62red")).bitmap, red)).toBe(true);
  const fine = patterned(696, 542);
  const file = Buffer.concat([Buffer.from(PWG.start), pwgPageOf(fine, 300, 600)]);
  expect(sameBitmap((await drawn(file, "62x29", true)).bitmap, fine)).toBe(true);
});

test("on every roll of every model, a whole page loses exactly its margins", () => {
  for (const { id, media, dpi } of MODELS) {
    for (const medium of media) {
      const surface = surfaceOf(id, medium.id, false);
      const page = {
        width: dotsOf(medium.widthMm, surface),
        height: dotsOf(medium.lengthMm ?? 100, surface),
        dpi,
        feedDpi: dpi,
      };
      const { direction, width, left, top, height } = windowOn(page, surface) ?? {};
      expect([direction, width], `${id} ${medium.id}`).toEqual(["across", medium.printDots]);
      if (page.width === medium.printDots) continue;
      expect(Math.abs(left - medium.margins.left), `${id} ${medium.id}`).toBeLessThanOrEqual(1);
      expect(Math.abs(top - medium.margins.lead), `${id} ${medium.id}`).toBeLessThanOrEqual(1);
      if (medium.lengthMm) expect(height).toBe(medium.maxLines);
    }
  }
});

test("a page for another roll is fitted", async () => {
  const page = blankBitmap(732, 342);
  paste(page, { width: 600, height: 100, dots: new Uint8Array(60_000).fill(Ink.black) }, 60, 100);
  const { bitmap } = await drawn(pwgOf(page), "17x54");
  const { left, right, top, bottom } = inkBounds(bitmap);
  expect((right - left) / (bottom - top)).toBeCloseTo(6, 0);
  expect(bitmap.height).toBe(165);
});
