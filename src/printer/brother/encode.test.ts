import { createHash } from "node:crypto";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bitmapOf, sameBitmap } from "#test/bitmaps";
import { hasReference, referenceFile, referenceJson } from "#test/reference";
import { blankBitmap, Ink } from "@/bitmap/bitmap";
import { CommandReader } from "./emulator/commands";
import { Emulator, pictureOf } from "./emulator/emulator";
import { encodePage } from "./encode";
import { BROTHER_MODELS, brotherMedium, brotherModel } from "./models";
import { isSet } from "./raster";

const hex = (bytes) =>
  Buffer.from(bytes)
    .toString("hex")
    .toUpperCase()
    .replace(/..(?!$)/g, "$& ");
const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

function encode(modelId, mediumId, labels, { network = true, reportedMediaType, nudge, ...cut } = {}) {
  const model = brotherModel(modelId);
  const medium = brotherMedium(model, mediumId);
  const settings = {
    model,
    medium,
    network,
    reportedMediaType,
    nudge,
    cut: { autoCut: true, halfCut: false, chain: false, ...cut },
  };
  return Buffer.concat(
    labels.map(
      (label, i) => encodePage(label, settings, { first: i === 0, last: i === labels.length - 1 }).bytes,
    ),
  );
}

async function print(model, medium, stream, { strict = true, pieces = stream.length } = {}) {
  const emulator = new Emulator({ model, medium, strict });
  const result = { pages: [], refusals: [] };
  emulator.on("printed", (page) => result.pages.push(page));
  emulator.on("refused", (reason) => result.refusals.push(reason));
  for (let at = 0; at < stream.length; at += pieces) await emulator.receive(stream.subarray(at, at + pieces));
  await emulator.idle();
  return result;
}

const blank = (dots, lines, feedScale = 1) => ({
  bitmap: blankBitmap(dots, lines),
  direction: "across",
  feedScale,
});

describe("job headers", () => {
  it.each([
    [
      "QL-820NWB",
      "29x90",
      blank(306, 991),
      {},
      400,
      "1B 40 1B 69 61 01 1B 69 21 00 1B 69 7A 8E 0B 1D 5A DF 03 00 00 00 00 1B 69 4D 40 1B 69 41 01 1B 69 4B 08 1B 69 64 00 00 4D 02 67",
    ],
    [
      "QL-500",
      "62",
      blank(696, 295),
      {},
      200,
      "1B 40 1B 69 7A 86 0A 3E 00 27 01 00 00 00 00 1B 69 64 23 00 67",
    ],
    [
      "PT-P700",
      "tze-12",
      blank(70, 225),
      {},
      100,
      "1B 40 1B 69 61 01 1B 69 7A 84 00 0C 00 E1 00 00 00 00 00 1B 69 4D 40 1B 69 4B 08 1B 69 64 0E 00 4D 02 5A",
    ],
    [
      "PT-P900W",
      "tze-12",
      blank(150, 599),
      { halfCut: true },
      200,
      "1B 40 1B 69 61 01 1B 69 7A 84 00 0C 00 57 02 00 00 02 00 1B 69 4D 40 1B 69 41 01 1B 69 4B 0C 1B 69 64 0E 00 4D 02 5A",
    ],
  ])("of the %s on %s equal those of Brother's driver", (model, medium, label, options, zeros, header) => {
    const stream = encode(model, medium, [label], options);
    expect(stream.findIndex((byte) => byte !== 0)).toBe(zeros);
    expect(hex(stream.subarray(zeros)).slice(0, header.length)).toBe(header);
    expect(stream.at(-1)).toBe(0x1a);
  });

  it.each([
    [{}, { autoCut: true, halfCut: false, cutAtEnd: true }],
    [{ autoCut: false }, { autoCut: false, halfCut: false, cutAtEnd: true }],
    [{ halfCut: true }, { autoCut: false, halfCut: true, cutAtEnd: true }],
    [
      { halfCut: true, chain: true },
      { autoCut: false, halfCut: true, cutAtEnd: false },
    ],
  ])("carry the cut options %o on every page", async (options, expected) => {
    const { pages } = await print(
      "PT-P750W",
      "tze-12",
      encode("PT-P750W", "tze-12", [blank(70, 40), blank(70, 40)], options),
    );
    expect(pages).toMatchObject([
      { ...expected, last: false },
      { ...expected, last: true },
    ]);
  });

  it.each([
    ["QL-800", "62", 696, [0, 1, 1]],
    ["PT-P950NW", "tze-12", 150, [0, 1, 2]],
  ])("number the pages on the %s", async (model, medium, dots, indexes) => {
    const { pages } = await print(model, medium, encode(model, medium, Array(3).fill(blank(dots, 200))));
    expect(pages.map((page) => page.declared.index)).toEqual(indexes);
  });

  it("double lines and margin in high resolution, and ask for laminated tape", () => {
    expect(hex(encode("PT-P900W", "tze-12", [blank(150, 200, 2)]))).toMatch(
      /7A 86 09 0C 00 C8 00 .* 4B 48 1B 69 64 1C 00/,
    );
    expect(() => encode("QL-1100", "62", [blank(696, 700, 2)])).toThrow(/no high resolution/);
  });

  it("name the tube type that the printer reported", () => {
    expect(hex(encode("PT-P750W", "hs2-11.7", [blank(66, 40)], { reportedMediaType: 3 }))).toContain(
      "7A 86 03 0C",
    );
    expect(hex(encode("PT-P750W", "hs2-11.7", [blank(66, 40)]))).toContain("7A 84 00 0C");
  });

  it("ask for a cut after every so many labels", () => {
    expect(hex(encode("QL-800", "62", [blank(696, 150)], { every: 12 }))).toContain("4D 40 1B 69 41 0C");
  });

  it.each(["PT-E310BT", "PT-E510", "PT-E560BT", "PT-D460BT", "PT-D610BT"])(
    "make every label of the %s an unpacked last page, and feed only after the true last",
    async (model) => {
      const stream = encode(model, "tze-12", Array(3).fill(blank(70, 40)));
      const { pages } = await print(model, "tze-12", stream);
      expect(pages).toMatchObject(
        [false, false, true].map((cutAtEnd) => ({
          cutAtEnd,
          last: true,
          packed: false,
          declared: { index: 2 },
        })),
      );
      expect(hex(stream).match(/1B 69 61 FF/g)).toHaveLength(1);
    },
  );

  it("return the QL-600 to its default mode", () => {
    expect(hex(encode("QL-600", "62", [blank(696, 150)]))).toMatch(/1A 1B 69 61 FF$/);
  });
});

describe("raster lines", () => {
  it("place full ink on 12 mm tape at the documented bits", () => {
    const label = blank(70, 31);
    label.bitmap.dots.fill(Ink.black);
    expect(hex(encode("PT-P750W", "tze-12", [label]))).toContain(
      "4D 02 47 0A 00 FE 00 00 07 F9 FF 00 E0 FE 00 47",
    );
  });

  it("are mirrored across the roll", async () => {
    const label = blank(696, 150);
    label.bitmap.dots[695] = Ink.black;
    const { pages } = await print("QL-800", "62", encode("QL-800", "62", [label]));
    expect(hex(pages[0].raster.black.subarray(0, 3))).toBe("00 08 00");
  });

  it("go unpacked on USB, and on a wide head when one would grow", () => {
    expect(hex(encode("QL-820NWB", "62", [blank(696, 150)], { network: false }))).toContain(
      "23 00 4D 00 67 00 5A",
    );
    const label = blank(1200, 301);
    for (let x = 0; x < 1200; x++) label.bitmap.dots[x] = [1, 0, 0][Math.floor((x + 2) / 8) % 3];
    expect(hex(encode("QL-1100", "103", [label]))).toContain("23 00 4D 00 67 00 A2");
  });

  it("refuse a bitmap that does not fit, and pad one that is too short", async () => {
    expect(() => encode("QL-800", "62", [blank(695, 150)])).toThrow(/does not fit/);
    expect(() => encode("QL-800", "62x29", [blank(696, 270)])).toThrow(/does not fit/);
    expect(
      (await print("QL-500", "62", encode("QL-500", "62", [blank(696, 10)]))).pages[0].raster.lines,
    ).toBe(295);
  });
});

describe("a nudge", () => {
  const dotsOf = ({ raster: { black, lines } }) =>
    [...black.keys()]
      .filter((byte) => black[byte])
      .flatMap((byte) => Array.from({ length: 8 }, (_, bit) => byte * 8 + bit))
      .filter((bit) => isSet(black, bit))
      .map((bit) => ({
        line: Math.floor((bit * lines) / black.length / 8),
        pin: bit % ((8 * black.length) / lines),
      }));
  async function nudgedDots(medium, label, nudge) {
    const { pages } = await print("QL-800", medium, encode("QL-800", medium, [label], { nudge }), {
      strict: false,
    });
    return dotsOf(pages[0]);
  }
  function withDots(label, ...places) {
    for (const [x, y] of places) label.bitmap.dots[y * label.bitmap.width + x] = Ink.black;
    return label;
  }

  it("moves the print right and down by so many millimetres, also past the printable area", async () => {
    const label = withDots(blank(696, 150), [695, 149]);
    expect(await nudgedDots("62", label, { across: 0, along: 0 })).toEqual([{ line: 149, pin: 12 }]);
    expect(await nudgedDots("62", label, { across: 0.5, along: 2 })).toEqual([{ line: 173, pin: 6 }]);
    expect(await nudgedDots("62", label, { across: -2, along: -1 })).toEqual([{ line: 137, pin: 36 }]);
  });

  it("never loses or distorts ink", async () => {
    const mm = fc.double({ min: -10, max: 10, noNaN: true });
    const places = fc.uniqueArray(fc.tuple(fc.nat(695), fc.nat(270)), {
      minLength: 1,
      maxLength: 4,
      selector: String,
    });
    const shape = (dots) => dots.map(({ line, pin }) => [line - dots[0].line, pin - dots[0].pin]);
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom("62", "62x29"),
        places,
        mm,
        mm,
        async (medium, places, across, along) => {
          const label = withDots(blank(696, 271), ...places);
          expect(shape(await nudgedDots(medium, label, { across, along }))).toEqual(
            shape(await nudgedDots(medium, label)),
          );
        },
      ),
      { numRuns: 25 },
    );
  });
});

function scribble(dots, seed, runLength, inks) {
  for (let at = 0, random = seed; at < dots.length;) {
    random = (Math.imul(random, 1664525) + 1013904223) | 0;
    for (const end = Math.min(at + runLength, dots.length); at < end; at++) dots[at] = (random >>> 16) % inks;
  }
}

describe.each(BROTHER_MODELS)("the $id", (model) => {
  it("prints random bitmaps unchanged on every medium", async () => {
    const choices = fc.record({
      seed: fc.integer({ min: 1, max: 2 ** 30 }),
      runLength: fc.constantFrom(1, 3, 16, 400),
      extraLines: fc.nat(20),
      direction: fc.constantFrom("across", "along"),
      highResolution: fc.boolean(),
      pieces: fc.integer({ min: 50, max: 5000 }),
      options: fc.record({
        network: fc.boolean(),
        autoCut: fc.boolean(),
        halfCut: fc.boolean(),
        chain: fc.boolean(),
      }),
    });
    const samples = fc.sample(choices, { numRuns: model.media.length, seed: model.usbId });
    for (const [index, medium] of model.media.entries()) {
      const { seed, runLength, extraLines, direction, highResolution, pieces, options } = samples[index];
      const feedScale = highResolution && medium.highResolution ? 2 : 1;
      const lines = Math.min(medium.maxLines, medium.minLines + extraLines) * feedScale;
      const bitmap =
        direction === "across" ? blankBitmap(medium.printDots, lines) : blankBitmap(lines, medium.printDots);
      scribble(bitmap.dots, seed, runLength, medium.twoColour ? 3 : 2);
      const stream = encode(model.id, medium.id, [{ bitmap, direction, feedScale }], options);
      const { pages, refusals } = await print(model.id, medium.id, stream, { pieces });
      expect(refusals, medium.id).toEqual([]);
      expect(sameBitmap(pictureOf(pages[0], direction).bitmap, bitmap), medium.id).toBe(true);
    }
  });
});

describe.skipIf(!hasReference)("against brother_ql and ptouch", () => {
  const vectors = referenceJson("brother/vectors/index.json")?.vectors ?? [];
  const payloads = (stream) =>
    new CommandReader()
      .push(stream)
      .filter(({ name }) => name.endsWith("Line"))
      .map(({ args }) => hex(args));

  it.each(vectors)("our lines equal those of $id", async (vector) => {
    const direction = vector.orientation === "rows" ? "across" : "along";
    const bitmaps = await Promise.all(
      vector.pages.map(({ image }) => bitmapOf(referenceFile(`brother/vectors/${image}`))),
    );
    const stream = encode(
      vector.model,
      vector.media,
      bitmaps.map((bitmap) => ({ bitmap, direction, feedScale: 1 })),
    );
    const { pages } = await print(vector.model, vector.media, stream);
    expect(
      pages.map(({ raster }) => [sha256(raster.black), raster.red ? sha256(raster.red) : undefined]),
    ).toEqual(vector.pages.map((page) => [page.correctBlackSha256 ?? page.blackSha256, page.redSha256]));
    // brother_ql never sends the blank-line command, and on wide heads it ends a run at 127 bytes, not 128.
    const peerPacksLikeUs = /^QL-\d{3}\D/.test(vector.model) || vector.producer.repo.endsWith("ptouch");
    if (vector.packBitsMatchesSheet && vector.rasterMatchesTables && peerPacksLikeUs) {
      expect(payloads(stream)).toEqual(payloads(referenceFile(`brother/vectors/${vector.file}`)));
    }
  });

  it.each(vectors)(
    "the emulator reads $id, and in strict mode refuses only what is wrong",
    async (vector) => {
      const stream = referenceFile(`brother/vectors/${vector.file}`);
      const lenient = await print(vector.model, vector.media, stream, { strict: false, pieces: 61 });
      expect(lenient.pages.map(({ raster }) => sha256(raster.black))).toEqual(
        vector.pages.map((page) => page.blackSha256),
      );
      const wrong = vector.deviations.some(
        (text) => text.startsWith("WRONG") && !text.includes("invalidate"),
      );
      expect((await print(vector.model, vector.media, stream)).refusals).toHaveLength(wrong ? 1 : 0);
    },
  );

  it("we know every model, with the media and geometry of the reference tables", () => {
    const { dk, pt } = referenceJson("brother/media.json");
    for (const reference of referenceJson("brother/models.json").models) {
      const model = brotherModel(reference.id);
      const rolls = dk
        .filter(
          (m) =>
            typeof m.offset[reference.geometry] === "number" && (m.onlyModels?.includes(model.id) ?? true),
        )
        .map((m) => [m.id, m.printDots, m.offset[reference.geometry], m.widthByte, m.lengthByte]);
      const tapes = pt
        .filter(
          (m) =>
            reference.mediaKinds?.includes(m.kind) &&
            m.widthMm <= reference.maxTapeMm &&
            m[reference.geometry],
        )
        .map((m) => [m.id, m[reference.geometry].printDots, m[reference.geometry].offset, m.widthByte, 0]);
      expect(model).toMatchObject({
        dpi: reference.dpi,
        bytesPerLine: reference.bytesPerLine,
        usbId: Number(reference.usbProductId),
      });
      expect(model.media.map((m) => [m.id, m.printDots, m.offset, m.widthCode, m.lengthCode])).toEqual([
        ...rolls,
        ...tapes,
      ]);
    }
  });
});
