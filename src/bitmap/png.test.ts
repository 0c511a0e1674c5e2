import fc from "fast-check";
import sharp from "sharp";
import { expect, test } from "vitest";
import { Ink } from "./bitmap";
import { toPng } from "./png";

const COLOURS = { [Ink.none]: [255, 255, 255], [Ink.black]: [0, 0, 0], [Ink.red]: [255, 0, 0] };

test("the image library reads back every dot of a PNG", async () => {
  const side = fc.integer({ min: 1, max: 40 });
  const bitmaps = fc.tuple(side, side).chain(([width, height]) => {
    const length = width * height;
    const dots = fc.array(fc.constantFrom(...Object.values(Ink)), { minLength: length, maxLength: length });
    return dots.map((all) => ({ width, height, dots: Uint8Array.from(all) }));
  });
  await fc.assert(
    fc.asyncProperty(bitmaps, async (bitmap) => {
      const { data, info } = await sharp(await toPng(bitmap), { failOn: "warning" })
        .raw()
        .toBuffer({ resolveWithObject: true });
      expect([info.width, ...data]).toEqual([
        bitmap.width,
        ...[...bitmap.dots].flatMap((dot) => COLOURS[dot]),
      ]);
    }),
    { seed: 1, numRuns: 30 },
  );
});
