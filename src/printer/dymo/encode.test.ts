import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { blankBitmap, paste } from "@/bitmap/bitmap";
import { bitmapOf, sameBitmap } from "#test/bitmaps";
import { feed, jobFor, mottled, seeds } from "#test/labels";
import { hasReference, referenceFile, referenceJson } from "#test/reference";
import { watched } from "#test/simulated/room";
import { findMedium, findModel } from "../families";
import { isInked } from "../rows";
import { StreamReader } from "./emulator/reader";
import { encodeLabel } from "./encode";
import { DYMO_MODELS } from "./models";

const streamOf = (labels, job) =>
  Buffer.concat(
    labels.flatMap((label, at) => encodeLabel(label, { ...job, count: labels.length }, at).pieces),
  );
const across = (bitmap) => ({ bitmap, direction: "across", feedScale: 1 });

/** The labels of a stream as the head prints them, with this many dots and lines of each. */
function decoded(model, stream, { width, height }) {
  const reader = new StreamReader(findModel(model));
  const orders = [...reader.push(stream), ...reader.endTape()];
  expect(orders.filter(({ name }) => name === "refused")).toEqual([]);
  return orders.flatMap(({ rows }) => {
    if (!rows) return [];
    const bitmap = blankBitmap(width, height);
    bitmap.dots.forEach((_, at) => (bitmap.dots[at] = isInked(rows[Math.floor(at / width)], at % width)));
    return bitmap;
  });
}

describe.skipIf(!hasReference)("against DYMO's own driver", () => {
  const MODELS = { "LabelWriter 450": "LW-450", "LabelWriter 4XL": "LW-4XL", "LabelManager PnP": "LM-PnP" };
  const MEDIA = { "54 mm continuous": "dymo-30270", "D1 12 mm": "d1-12" };

  test.for(referenceJson("makes/vectors/index.json")?.vectors ?? [])(
    "its $file and our stream decode to the same picture",
    async ({ file, images, options, ...vector }) => {
      const [model, media] = [MODELS[vector.model], MEDIA[vector.media] ?? vector.media];
      const { printDots, lengthMm, maxLines } = findMedium(model, media);
      const size = { width: printDots, height: lengthMm ? maxLines : vector.lines };
      const pictures = [];
      for (const image of images) {
        pictures.push(blankBitmap(size.width, size.height));
        paste(pictures.at(-1), await bitmapOf(referenceFile(`makes/vectors/${image}`)), 0, 0);
      }
      const theirs = referenceFile(`makes/vectors/${file}`);
      const ours = streamOf(
        pictures.map(across),
        jobFor(model, media, options && { tuning: { darkness: 4 } }),
      );
      for (const stream of [theirs, ours]) {
        const same = decoded(model, stream, size).map((one, at) => sameBitmap(one, pictures[at]));
        expect(same).toEqual(images.map(() => true));
      }
      if (model === "LM-PnP") return;
      const lengthIn = (stream) => stream.subarray(stream.indexOf("\x1bL")).readUInt16BE(2);
      expect(lengthIn(ours)).toBe(lengthIn(theirs));
      expect(ours.subarray(0, 170).includes("\x1bg")).toBe(Boolean(options));
    },
  );

  test("every label has the driver's measures", () => {
    for (const { id, printDots, printLines, feedLines } of referenceJson("makes/dymo-labels.json").labels)
      expect(findMedium("LW-5XL", id), id).toMatchObject({ printDots, maxLines: printLines, feedLines });
  });
});

test("any picture on any roll of any model comes out of the emulator as it went in", async () => {
  const roll = fc
    .constantFrom(...DYMO_MODELS)
    .chain(({ id, media }) =>
      fc.tuple(fc.constant(id), fc.constantFrom(...media.filter(({ minLines }) => minLines < 700))),
    );
  await fc.assert(
    fc.asyncProperty(
      roll,
      seeds,
      fc.integer({ min: 50, max: 5000 }),
      async ([model, medium], seed, piece) => {
        const labels = [mottled(medium, seed), mottled(medium, seed + 1)];
        const { emulator, pages, pictures, refusals } = watched({ model, medium: medium.id });
        await feed(emulator, streamOf(labels, jobFor(model, medium.id)), piece);
        emulator.hangUp();
        await expect.poll(() => pages.length + refusals.length, { interval: 1 }).toBe(2);
        expect(pictures().map((one, at) => sameBitmap(one, labels[at].bitmap))).toEqual([true, true]);
      },
    ),
    { numRuns: 30 },
  );
});

test("a picture along the roll is turned clockwise: its bottom left dot is the first of the first line", () => {
  const bitmap = blankBitmap(961, 392);
  bitmap.dots[391 * 961] = 1;
  const stream = streamOf([{ bitmap, direction: "along", feedScale: 1 }], jobFor("LW-450", "dymo-99012"));
  expect(stream.subarray(156).toString("hex")).toBe(
    `1b510000 1b68 1b4c041a 1b4200 1b4431 1680${"00".repeat(48)} ${"1b6601ff".repeat(3)} 1b6601c3 1b47`.replaceAll(
      " ",
      "",
    ),
  );
});

test("a 550 gets one job of numbered pictures, in little-endian, and a darkness only when one is set", () => {
  const blank = across(blankBitmap(271, 254));
  const hexOf = (more) =>
    streamOf([blank, blank], jobFor("LW-550", "dymo-11353", { id: 0x01020304, ...more }))
      .toString("hex")
      .replaceAll("00".repeat(34 * 254) + "1b47", " dots 1b47");
  const label = (number) => `1b6e0${number}001b440102fe00000010010000 dots 1b47`;
  expect(hexOf({})).toBe(`1b73040302011b68${label(1)}${label(2)}`);
  expect(hexOf({ tuning: { darkness: 1 } })).toBe(`1b73040302011b631b68${label(1)}${label(2)}`);
});

test("tape goes in pieces of 64 lines, and only a model with a motor is told to cut", () => {
  const piecesOf = (model) => encodeLabel(across(blankBitmap(64, 130)), jobFor(model, "d1-12"), 0).pieces;
  expect(piecesOf("LM-PnP")[1]).toHaveLength(64 * 9);
  expect(["LM-PnP", "LM-PC"].map((model) => piecesOf(model)[2].includes("\x1bE"))).toEqual([false, true]);
});
