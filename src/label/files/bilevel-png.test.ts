import { crc32, deflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, it } from "vitest";
import { bitmapOf, sameBitmap } from "#test/bitmaps";
import { readBilevelPng } from "./bilevel-png";

const read = (file) => readBilevelPng(file, () => true);
const word = (value) => Buffer.from(value.toString(16).padStart(8, "0"), "hex");

function chunk(type, data = Buffer.alloc(0)) {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([word(data.length), body, word(crc32(body))]);
}

/** Each line is its filter, and then its bytes. */
function png(width, lines, { more = [], depth = 1, height = lines.length } = {}) {
  const data = deflateSync(Buffer.from(lines.flat()));
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", Buffer.concat([word(width), word(height), Buffer.of(depth, 0, 0, 0, 0)])),
    ...more,
    chunk("IDAT", data.subarray(0, 3)),
    chunk("IDAT", data.subarray(3)),
    chunk("IEND"),
  ]);
}

const anyPng = fc.integer({ min: 1, max: 70 }).chain((width) => {
  const length = Math.ceil(width / 8);
  const line = fc.tuple(fc.nat(4), fc.array(fc.nat(255), { minLength: length, maxLength: length }));
  return fc.array(line, { minLength: 1, maxLength: 12 }).map((lines) =>
    png(
      width,
      lines.map((one) => one.flat()),
    ),
  );
});

it("reads what the image library reads, under every filter and at every width", async () => {
  await fc.assert(
    fc.asyncProperty(anyPng, async (file) => {
      expect(sameBitmap(read(file), await bitmapOf(file))).toBe(true);
    }),
    { seed: 1, numRuns: 200 },
  );
});

it("leaves a file that is damaged or cut short to the library", () => {
  fc.assert(
    fc.property(anyPng, fc.nat(), fc.integer({ min: 1, max: 255 }), (file, place, bits) => {
      const at = place % file.length;
      expect(read(file.subarray(0, at))).toBeNull();
      expect(read(file.map((byte, index) => (index === at ? byte ^ bits : byte)))).toBeNull();
    }),
    { seed: 1, numRuns: 300 },
  );
});

it.each([
  ["has transparency", png(8, [[0, 1]], { more: [chunk("tRNS", Buffer.of(0, 0))] })],
  ["has shades", png(1, [[0, 1]], { depth: 8 })],
  ["names an unknown filter", png(8, [[5, 1]])],
  ["holds too few lines", png(8, [[0, 1]], { height: 2 })],
  ["unpacks to more than its size", png(8, [new Array(100_000).fill(0)])],
])("leaves a file that %s to the library", (_, file) => {
  expect(read(file)).toBeNull();
});
