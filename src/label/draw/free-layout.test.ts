import fc from "fast-check";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { inkBounds, sameBitmap, scan } from "#test/bitmaps";
import { surfaceOf } from "#test/surfaces";
import { Ink } from "@/bitmap/bitmap";
import { isLabelError } from "../label-error";
import { samplesOf } from "../template/fields";
import { EXAMPLES } from "../template/examples";
import { templateDefinition } from "../template/template";
import { drawTemplate } from "./draw-template";
import { turned } from "./shapes";

const roll = surfaceOf("QL-820NWB", "62");
const tape = surfaceOf("PT-P750W", "tze-24");
const at = (x_mm, y_mm, width_mm, height_mm) => ({ x_mm, y_mm, width_mm, height_mm });
const free = (elements, more) =>
  templateDefinition.parse({ schema_version: 1, layout: "free", elements, ...more });
const draw = async (elements, { surface = roll, data = {}, ...more } = {}) =>
  (await drawTemplate(free(elements, more), data, surface)).bitmap;
const block = (...box) => ({ type: "box", filled: true, ...at(...box) });
const words = (text, box, more) => ({ type: "text", text, ...at(...box), ...more });
const code = (symbology, value, box = [3, 4, 56, 16], more) => ({
  type: "code",
  symbology,
  value,
  ...at(...box),
  ...more,
});
const inked = ({ dots }, ink = Ink.black) => dots.filter((dot) => dot === ink).length;

describe("an element", () => {
  it.each([
    ["QL-820NWB", "62", 1, "across"],
    ["QL-820NWB", "62", 2, "along"],
    ["QL-820NWB", "62x29", 2, "across"],
    ["QL-820NWB", "29x90", 1, "along"],
    ["QL-820NWB", "29x90", 1, "across"],
    ["QL-820NWB", "d24", 1, "across"],
    ["PT-P750W", "tze-24", 1, "along"],
    ["PT-P750W", "tze-24", 2, "across"],
    ["PT-P900W", "tze-24", 1, "along"],
  ])("lies at its millimetres on %s with %s, ×%i, %s", async (model, medium, feedScale, direction) => {
    const surface = surfaceOf(model, medium, feedScale);
    const bitmap = await draw([block(7, 8, 9, 6)], { surface, direction, length_mm: 40 });
    const { left, right, top, bottom } = inkBounds(bitmap);
    const [length, perMm] = [surface.lengthMm ?? 40, surface.dpi / 25.4];
    const [width, height, x, y] =
      direction === "across"
        ? [surface.widthMm, length, perMm, perMm * feedScale]
        : [length, surface.widthMm, perMm * feedScale, perMm];
    // The printed area is in the middle of the label.
    const found = [
      (width - bitmap.width / x) / 2 + left / x,
      (height - bitmap.height / y) / 2 + top / y,
      (right + 1 - left) / x,
      (bottom + 1 - top) / y,
    ];
    found.forEach((mm, index) => expect(Math.abs(mm - [7, 8, 9, 6][index])).toBeLessThan(0.15));
  });

  it("is refused, not clipped, outside the printable area or a round label's edge", async () => {
    await expect(draw([block(5, 5, 5, 5), block(50, 5, 12, 5)])).rejects.toThrow(
      /Element 2 \(box\): It lies 1.5 mm too far right/,
    );
    await expect(draw([block(5, 5, 5, 20)], { length_mm: 20 })).rejects.toThrow(/too far down/);
    await expect(draw([block(3, 3, 8, 8)], { surface: surfaceOf("QL-800", "d24") })).rejects.toThrow(
      /round edge/,
    );
  });

  it("is red only on the black/red roll, and white clears what lies under it", async () => {
    const red = [{ ...block(5, 5, 30, 10), colour: "red" }];
    const surface = surfaceOf("QL-800", "62red");
    const plain = await draw(red, { surface });
    expect([inked(plain), inked(plain, Ink.red)]).toEqual([0, 354 * 118]);
    const lettered = await draw([...red, words("Hot", [5, 5, 30, 10], { colour: "white" })], { surface });
    expect(inked(plain, Ink.red) - inked(lettered, Ink.red)).toBe(
      inked(await draw([words("Hot", [5, 5, 30, 10])])),
    );
    await expect(draw(red)).rejects.toThrow(/Red needs the black\/red roll/);
  });

  it("either prints on the whole label or is refused with a reason, wherever it is", async () => {
    const mm = (min, max) => fc.double({ min, max, noNaN: true });
    const placed = fc.record({
      x_mm: mm(2, 14),
      y_mm: mm(2, 14),
      width_mm: mm(0.1, 20),
      height_mm: mm(0.1, 20),
    });
    const rotation = fc.constantFrom(0, 90, 180, 270);
    const kinds = fc.oneof(
      fc.record({ type: fc.constant("line"), dashed: fc.boolean() }),
      fc.record({ type: fc.constant("box"), thickness_mm: mm(0.1, 30), radius_mm: mm(0, 30) }),
      fc.record({
        ...{ type: fc.constant("text"), text: fc.lorem(), size_pt: mm(4, 60), rotation },
        overflow: fc.constantFrom("shrink", "grow", "refuse"),
      }),
      fc.record({
        ...{ type: fc.constant("code"), value: fc.stringMatching(/^\d{0,12}$/), rotation },
        symbology: fc.constantFrom("qr", "datamatrix", "code128", "upce", "ean8"),
      }),
    );
    const surfaces = [roll, tape, surfaceOf("QL-800", "d58"), surfaceOf("QL-800", "62x29", 2)];
    let printed = 0;
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(placed, kinds), { minLength: 1, maxLength: 3 }),
        fc.constantFrom(...surfaces),
        fc.constantFrom("across", "along"),
        async (parts, surface, direction) => {
          const elements = parts.map(([box, kind]) => ({ ...box, ...kind }));
          const result = await draw(elements, { surface, direction }).catch((error) => error);
          if (result instanceof Error) return void expect(isLabelError(result), result.stack).toBe(true);
          expect(direction === "across" ? result.width : result.height).toBe(surface.printDots);
          printed++;
        },
      ),
      { numRuns: 300 },
    );
    expect(printed).toBeGreaterThan(30);
  });

  it("counts towards the limits of a template", async () => {
    expect(() => free(Array(201).fill(block(5, 5, 5, 5)))).toThrow(/200 elements/);
    await expect(draw(Array(20).fill(block(2, 3, 58, 900)))).rejects.toThrow(/64 million dots/);
  });
});

describe("text in a box", () => {
  const long = "many words ".repeat(12);

  it("shrinks to stay inside, or is refused by its field's name", async () => {
    const box = [10, 10, 30, 10];
    const [ink, frame] = [inkBounds(await draw([words(long, box)])), inkBounds(await draw([block(...box)]))];
    expect([
      ink.left >= frame.left,
      ink.right <= frame.right,
      ink.top >= frame.top,
      ink.bottom <= frame.bottom,
    ]).toEqual([true, true, true, true]);
    await expect(
      draw([words("{{note}}", box, { overflow: "refuse" })], { data: { note: long } }),
    ).rejects.toMatchObject({
      code: "label_does_not_fit",
      field: "note",
    });
    await expect(draw([words(long.repeat(10), box)])).rejects.toThrow(/does not fit its box at 4 pt/);
  });

  it("closes up a line that its fields leave empty, and keeps one that was typed empty", async () => {
    const data = { name: "Ann", company: "", floor: " ", street: "Elm St", both: "Ann\n\nElm St" };
    const label = (text) => draw([words(text, [3, 3, 50, 30])], { data });
    const [closed, open] = [await label("Ann\nElm St"), await label("Ann\n\nElm St")];
    expect(sameBitmap(await label("{{name}}\n{{company}} {{floor}}\r\n{{\nstreet}}"), closed)).toBe(true);
    expect(sameBitmap(await label("{{name}}\n\n{{company}}\n{{street}}"), open)).toBe(true);
    expect(sameBitmap(await label("{{both}}"), open)).toBe(true);
    expect(sameBitmap(await label("{{name}}\n{{company}}\u200b\n{{street}}"), open)).toBe(true);
    expect(sameBitmap(open, closed)).toBe(false);
  });

  it.each([90, 180, 270])("turns by %i degrees with its alignment", async (rotation) => {
    const surface = surfaceOf("QL-800", "d58");
    const text = (more) =>
      draw([words("Fj", [16.3, 16.3, 25.4, 25.4], { vertical_align: "top", ...more })], { surface });
    expect(sameBitmap(await text({ rotation }), turned(await text(), rotation))).toBe(true);
  });

  it("can grow, which lengthens the label and moves what comes after it", async () => {
    const growing = (x) => words("{{note}}", [x, 4, 25, 8], { overflow: "grow" });
    const label = (note, ...more) =>
      draw([growing(3), ...more, code("qr", "end", [3, 13, 15, 15])], { data: { note } });
    const [short, tall] = [await label("Short"), await label(long)];
    expect(tall.height).toBeGreaterThan(2 * short.height);
    expect(await scan(tall)).toEqual(["end"]);
    expect((await label(long, growing(30))).height).toBe(tall.height);

    const onTape = (note) => draw([growing(3)], { surface: tape, data: { note } });
    expect((await onTape(long)).width).toBeGreaterThan(5 * (await onTape("Short")).width);
  });
});

describe("a code", () => {
  it("has bars of whole dots and ten modules of quiet zone, even on a filled box", async () => {
    const { width, dots } = await draw([block(2, 3, 58, 20), code("code128", "AB-123", [6, 5, 50, 14])]);
    const runs = dots
      .subarray(60 * width, 61 * width)
      .join("")
      .match(/0+|1+/g)
      .slice(2, -2);
    const module = Math.min(...runs.map((run) => run.length));
    expect(module).toBeGreaterThanOrEqual(2);
    expect(runs.every((run) => run.length % module === 0)).toBe(true);
    expect([runs[0], runs.at(-1)]).toEqual(["0".repeat(10 * module), "0".repeat(10 * module)]);
  });

  it.each([
    ["ean13", "4006381333930", /sku: The check digit of 4006381333930 should be 1/],
    ["ean13", "12345", /sku: EAN-13 takes 13 digits/],
    ["upce", "2123456", /sku: UPC-E starts with 0 or 1/],
    ["code39", "abc", /sku: Code 39 cannot hold "a"/],
    ["code128", "Größe", /sku: Code 128 cannot hold "ö"/],
    ["datamatrix", " ", /sku: The Data Matrix code has no content/],
  ])("in %s refuses %j by its field's name", async (symbology, sku, message) => {
    await expect(draw([code(symbology, "{{sku}}")], { data: { sku } })).rejects.toThrow(message);
  });

  it("gets its check digit, in every form of UPC-E too", async () => {
    for (let last = 0; last < 10; last++)
      expect(await scan(await draw([code("upce", `012349${last}`)]))).toHaveLength(1);
    expect(await scan(await draw([code("ean13", "400638133393")]))).toEqual(["4006381333931"]);
  });

  it("has a caption even with control characters in it", async () => {
    expect(await scan(await draw([code("code128", "user\tpass\r")]))).toEqual(["user\tpass\r"]);
  });

  it("keeps any text in a Data Matrix", async () => {
    for (const value of ["Größe 日本 ^FNC1", "grcy:p:42^065"])
      expect(await scan(await draw([code("datamatrix", value)]))).toEqual([value]);
  });

  it("is refused where it is too fine, or something lies in its quiet zone", async () => {
    await expect(draw([code("code128", "ABCDEFGHIJ", [3, 4, 20, 10])])).rejects.toThrow(/too fine to scan/);
    const qr = code("qr", "x", [10, 5, 20, 20]);
    await expect(draw([words("Over", [20, 10, 30, 10]), qr])).rejects.toThrow(/Element 2 .* would not scan/);
    expect(await scan(await draw([qr, { type: "box", ...at(8, 3, 24, 24) }]))).toEqual(["x"]);
  });

  it("is left out where its optional field is empty", async () => {
    const fields = [{ name: "link", optional: true }];
    const label = await draw([block(3, 3, 5, 5), code("qr", "{{link}}", [20, 3, 20, 20])], { fields });
    expect(inked(label)).toBe(59 * 59);
  });

  it.each(["datamatrix", "code128", "code39"])("in %s also goes into the flow layout", async (symbology) => {
    const flow = {
      schema_version: 1,
      layout: "flow",
      code: { symbology, value: "P-42" },
      lines: [{ text: "Flour" }],
    };
    for (const surface of [roll, surfaceOf("PT-P750W", "tze-12"), surfaceOf("QL-800", "29x90")])
      expect(await scan((await drawTemplate(templateDefinition.parse(flow), {}, surface)).bitmap)).toEqual([
        "P-42",
      ]);
  });
});

describe("an embedded image", () => {
  const png = (width, height, background) =>
    sharp({ create: { width, height, channels: 4, background } })
      .png()
      .toBuffer();
  const image = (bytes) => ({
    type: "image",
    image: `data:image/png;base64,${bytes.toString("base64")}`,
    ...at(5, 5, 25.4, 25.4),
  });

  it("keeps its proportions, and takes no ink where it is transparent", async () => {
    expect(inked(await draw([image(await png(20, 10, "black"))]))).toBe(300 * 150);
    await expect(draw([image(await png(20, 10, "#00000000"))])).rejects.toThrow(/blank/);
  });

  it("is refused if it is huge, damaged or of another format", async () => {
    await expect(draw([image(await png(2100, 2000, "black"))])).rejects.toThrow(/4 megapixels/);
    await expect(draw([image((await png(200, 200, "black")).subarray(0, 90))])).rejects.toThrow(/damaged/);
    await expect(draw([image(Buffer.from('<svg width="9" height="9"/>'))])).rejects.toThrow(
      /not a PNG or JPEG/,
    );
  });
});

it.each(EXAMPLES)("the gallery's $name prints its samples on the 62 mm roll", async ({ definition }) => {
  for (const surface of [roll, surfaceOf("QL-1100", "62"), surfaceOf("QL-800", "62", 2)])
    expect(inked((await drawTemplate(definition, samplesOf(definition), surface)).bitmap)).toBeGreaterThan(
      2000,
    );
});

it("a box that only touches a code does not lie on it, however their edges are rounded", async () => {
  const hundredths = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((n) => n / 100);
  await fc.assert(
    fc.asyncProperty(hundredths(4, 9), hundredths(3, 9), async (top, height) => {
      const elements = [
        code("code128", "A1", [5, top + height, 48, 12.06]),
        block(5, top, 40, height),
        block(5, top + height + 12.06, 40, 3),
      ];
      expect(await scan(await draw(elements))).toEqual(["A1"]);
    }),
    { numRuns: 20 },
  );
  await expect(draw([code("code128", "A1", [5, 10, 48, 12]), block(5, 4, 40, 6.5)])).rejects.toThrow(
    /would not scan/,
  );
});
