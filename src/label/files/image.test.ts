import sharp from "sharp";
import { expect, it } from "vitest";
import { inkBounds, sameBitmap } from "#test/bitmaps";
import { surfaceOf } from "#test/surfaces";
import { blankBitmap, Ink } from "@/bitmap/bitmap";
import { toPng } from "@/bitmap/png";
import { imageOptions, drawImage } from "./image";

const roll = surfaceOf("QL-820NWB", "62");
const tape = surfaceOf("PT-P750W", "tze-12");
const render = async (file, surface, options = {}) =>
  drawImage(await file, imageOptions.parse(options), surface);
const solid = (width, height, background = "#222") =>
  sharp({ create: { width, height, channels: 4, background } });
const inkShare = ({ dots }) => dots.filter(Boolean).length / dots.length;

function pattern(width, height, inks = 2) {
  const bitmap = blankBitmap(width, height);
  bitmap.dots.forEach((_, i) => (bitmap.dots[i] = ((i * 7) % 11) % inks));
  return bitmap;
}

it.each([
  [roll, pattern(696, 200), "across"],
  [tape, pattern(300, 70), "along"],
  [surfaceOf("QL-800", "29x90"), pattern(306, 991), "across"],
  [surfaceOf("QL-800", "62red"), pattern(696, 200, 3), "across"],
])("prints an image of the printable size dot for dot on $name", async (surface, bitmap, direction) => {
  const label = await render(toPng(bitmap), surface);
  expect(label.direction).toBe(direction);
  expect(sameBitmap(label.bitmap, bitmap)).toBe(true);
});

it.each([
  ["a wide image lies across a wide roll", roll, [526, 200], "across", [696, 265]],
  [
    "a large wide image is turned to fill the roll",
    surfaceOf("QL-1100", "102"),
    [1800, 1200],
    "along",
    [1746, 1164],
  ],
  ["a sideways label of 203 dpi is turned", surfaceOf("QL-1100", "102"), [1400, 800], "along", [2037, 1164]],
  ["a tall image is turned to run along tape", tape, [100, 400], "across", [70, 280]],
  [
    "a wide image is turned on a tall die-cut label",
    surfaceOf("QL-800", "29x90"),
    [900, 200],
    "along",
    [991, 306],
  ],
])("%s", async (_, surface, [width, height], direction, size) => {
  const label = await render(solid(width, height).png().toBuffer(), surface);
  expect([label.direction, label.bitmap.width, label.bitmap.height]).toEqual([direction, ...size]);
});

it("turns an image as asked", async () => {
  const { bitmap } = await render(solid(200, 100).png().toBuffer(), roll, { rotate: 90 });
  expect([bitmap.width, bitmap.height]).toEqual([696, 1392]);
});

it.each([0, 90, 180, 270])(
  "crops an image before it is turned by %i, and scales it as asked",
  async (rotate) => {
    const file = solid(100, 50).extend({ right: 300, bottom: 150, background: "white" }).png().toBuffer();
    const { bitmap } = await render(file, roll, { rotate, crop: "0,0,25,25", scale: 200 });
    const { left, right } = inkBounds(bitmap);
    expect([right - left + 1, bitmap.dots.filter(Boolean).length]).toEqual([
      rotate % 180 ? 100 : 200,
      20_000,
    ]);
  },
);

it("follows the EXIF orientation of a photo", async () => {
  const { bitmap } = await render(solid(200, 100).withMetadata({ orientation: 6 }).jpeg().toBuffer(), roll);
  expect([bitmap.width, bitmap.height]).toEqual([696, 1392]);
});

it.each(["png", "webp", "gif"])("takes transparency in a %s as white", async (format) => {
  expect(
    inkBounds((await render(solid(50, 50, "#0000").toFormat(format).toBuffer(), roll)).bitmap),
  ).toBeNull();
});

it("reads grey and 16-bit images", async () => {
  for (const space of ["b-w", "grey16", "rgb16"]) {
    expect(
      inkShare((await render(solid(60, 60).toColourspace(space).png().toBuffer(), roll)).bitmap),
      space,
    ).toBe(1);
  }
});

it("thresholds or dithers grey, and refuses a picture of which nothing would print", async () => {
  const grey = solid(100, 100, "#bfbfbf").png().toBuffer();
  await expect(render(grey, roll)).rejects.toThrow("so light that nothing would print");
  expect(inkShare((await render(solid(100, 100, "white").png().toBuffer(), roll)).bitmap)).toBe(0);
  expect(inkShare((await render(grey, roll, { threshold: 80 })).bitmap)).toBe(1);
  expect(inkShare((await render(grey, roll, { dither: true })).bitmap)).toBeCloseTo(0.25, 1);
});

it("prints red as red only on the black/red roll", async () => {
  const red = solid(100, 100, "#d11").png().toBuffer();
  expect((await render(red, surfaceOf("QL-800", "62red"))).bitmap.dots[0]).toBe(Ink.red);
  expect((await render(red, roll)).bitmap.dots[0]).toBe(Ink.black);
});

it("refuses other formats, damaged files, huge images and endless labels", async () => {
  const png = await toPng(pattern(300, 300));
  await expect(render(Buffer.from("<!DOCTYPE html><svg></svg>"), roll)).rejects.toThrow(/not a PNG/);
  await expect(render(png.subarray(0, png.length / 2), roll)).rejects.toThrow(/damaged/);
  await expect(render(solid(8001, 8001).toColourspace("b-w").png().toBuffer(), roll)).rejects.toThrow(
    /64 megapixels/,
  );
  await expect(render(solid(10, 5000).png().toBuffer(), roll)).rejects.toThrow(/mm long/);
});

/** A BMP file around these rows of pixels, the top one first. */
function bmp(rows, { width, depth, palette = [], headerSize = 40, masks, height = rows.length }) {
  const header = Buffer.alloc(14 + headerSize);
  const stride = Math.ceil((width * depth) / 32) * 4;
  header.write("BM");
  header.writeUInt32LE(header.length + palette.length, 10);
  [headerSize, width, height].forEach((value, at) => header.writeInt32LE(value, 14 + 4 * at));
  header.writeUInt16LE(1, 26);
  header.writeUInt16LE(depth, 28);
  if (masks) header.writeUInt32LE(3, 30);
  masks?.forEach((mask, at) => header.writeUInt32LE(mask, 54 + 4 * at));
  const lines = rows.map((row) => Buffer.concat([Buffer.from(row)], stride));
  return Buffer.concat([header, Buffer.from(palette), ...(height < 0 ? lines : lines.reverse())]);
}

const [K, W] = [
  [0, 0, 0],
  [255, 255, 255],
];
it.each([
  ["of one bit", bmp([[0x40], [0xc0]], { width: 2, depth: 1, palette: [...K, 0, ...W, 0] })],
  [
    "of 24 bits, top down",
    bmp(
      [
        [...K, ...W],
        [...W, ...W],
      ],
      { width: 2, depth: 24, height: -2 },
    ),
  ],
  [
    "of 32 bits with a long header",
    bmp(
      [
        [...K, 0, ...W, 0],
        [...W, 0, ...W, 0],
      ],
      { width: 2, depth: 32, headerSize: 124 },
    ),
  ],
  [
    "with transparency",
    bmp(
      [
        [...K, 255, ...K, 0],
        [...K, 0, ...K, 0],
      ],
      { width: 2, depth: 32, headerSize: 124, masks: [0xff0000, 0xff00, 0xff, 0xff000000] },
    ),
  ],
])("reads a BMP %s", async (_, file) => {
  const { bitmap } = await render(file, roll);
  expect([bitmap.dots[0], bitmap.dots[695], bitmap.dots.at(-696), bitmap.dots.at(-1)]).toEqual([1, 0, 0, 0]);
});

it("refuses a BMP that is huge or cut short", async () => {
  await expect(render(bmp([], { width: 9000, height: 9000, depth: 24 }), roll)).rejects.toThrow(
    /64 megapixels/,
  );
  await expect(render(bmp([], { width: 90, height: 90, depth: 24 }), roll)).rejects.toThrow(/damaged/);
});

it("trims white and transparent margins when asked", async () => {
  for (const background of ["#fff", "#0000"]) {
    const file = solid(100, 50).extend({ top: 200, left: 30, right: 300, background }).png().toBuffer();
    const { bitmap } = await render(file, roll, { trim: true, rotate: 90 });
    expect([bitmap.width, bitmap.height, inkShare(bitmap)]).toEqual([696, 1392, 1]);
  }
  expect(inkShare((await render(solid(50, 50, "#fff").png().toBuffer(), roll, { trim: true })).bitmap)).toBe(
    0,
  );
});
