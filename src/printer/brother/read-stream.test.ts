import fc from "fast-check";
import { expect, test } from "vitest";
import { bitmapOf, sameBitmap } from "#test/bitmaps";
import { brotherStream, patterned } from "#test/ipp";
import { hasReference, referenceFile, referenceJson } from "#test/reference";
import { UnreadableStream } from "../stream";
import { brotherMedium, brotherModel } from "./models";
import { fromRaster, toRaster } from "./raster";
import { readStream } from "./read-stream";

async function pagesOf(bytes, model = "QL-820NWB") {
  const pages = [];
  for await (const page of readStream(bytes, model)) pages.push(page);
  return pages;
}

test.skipIf(!hasReference)(
  "the jobs of brother_ql and ptouch are read to their pictures, whatever the printer's model",
  async () => {
    for (const { id, file, model: modelId, media, orientation, pages, rasterMatchesTables } of referenceJson(
      "brother/vectors/index.json",
    ).vectors) {
      const read = await pagesOf(referenceFile(`brother/vectors/${file}`));
      expect(
        read.map(({ mediumId }) => mediumId),
        id,
      ).toEqual(pages.map(() => media));
      if (!rasterMatchesTables || read[0].label.feedScale > 1) continue;
      const model = brotherModel(modelId);
      const medium = brotherMedium(model, media);
      const picture = await bitmapOf(referenceFile(`brother/vectors/${pages[0].image}`));
      const direction = orientation === "rows" ? "across" : "along";
      const lying = (label) => fromRaster(toRaster(label, model, medium), medium, direction);
      expect(sameBitmap(lying(read[0].label), lying({ bitmap: picture, direction, feedScale: 1 })), id).toBe(
        true,
      );
    }
  },
);

const LABEL = patterned(696, 3);
const STREAM = brotherStream([LABEL, LABEL]);

test("a picture is read whole from a program that puts the roll elsewhere on the head", async () => {
  const wide = patterned(696, 40);
  wide.dots[0] = 1;
  for (const offset of [0, 6, 18, 24]) {
    const [{ label }] = await pagesOf(brotherStream(wide, offset));
    expect(sameBitmap(label.bitmap, wide), `at ${offset}`).toBe(true);
  }
});

test("a picture that is wider than the roll that it names is refused", async () => {
  const stream = Buffer.from(brotherStream([patterned(696, 40)]));
  // The width in millimetres follows the command, its flags and the kind of roll.
  stream[stream.indexOf("\x1biz") + 5] = 29;
  await expect(pagesOf(stream)).rejects.toThrow(/59 mm wide, but the job is for a roll of 29 mm/);
});

test("a stream that is cut anywhere in its job is refused", async () => {
  expect((await pagesOf(STREAM)).map(({ label }) => sameBitmap(label.bitmap, LABEL))).toEqual([true, true]);
  for (let end = STREAM.indexOf("\x1biz") + 1; end < STREAM.length; end++)
    await expect(pagesOf(STREAM.subarray(0, end))).rejects.toThrow(UnreadableStream);
});

test("a command that changes the printer's settings, or a web page's request, spoils the stream", async () => {
  for (const start of ["\x1biUA\x00\x00", "POST / HTTP/1.1\r\n\r\n"])
    await expect(pagesOf(Buffer.concat([Buffer.from(start), STREAM]))).rejects.toThrow("not for printing");
});

test("damage is refused with a reason, or leaves labels of a roll's width", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.oneof(fc.nat(), fc.integer({ min: 200, max: 230 })), fc.nat(255)), {
        maxLength: 4,
      }),
      async (edits) => {
        const bytes = Buffer.from(STREAM);
        for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
        await pagesOf(bytes).then(
          (pages) =>
            pages.forEach(({ label, mediumId }) =>
              expect(label.bitmap.width).toBe(brotherMedium(brotherModel("QL-820NWB"), mediumId).printDots),
            ),
          (error) => expect(error).toBeInstanceOf(UnreadableStream),
        );
      },
    ),
    { numRuns: 500 },
  ));
