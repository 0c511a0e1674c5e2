import fc from "fast-check";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { greyOf, inkBounds, sameBitmap, scan } from "#test/bitmaps";
import { surfaceOf } from "#test/surfaces";
import { atTrueProportions } from "@/bitmap/bitmap";
import { sizeAround, sizeInside } from "../template/angles";
import { templateDefinition } from "../template/template";
import { drawTemplate } from "./draw-template";
import { layOutFree } from "./free-layout";

const roll = surfaceOf("QL-820NWB", "62");
const at = (x_mm, y_mm, width_mm, height_mm) => ({ x_mm, y_mm, width_mm, height_mm });
const free = (elements) =>
  templateDefinition.parse({ schema_version: 1, layout: "free", length_mm: 62, elements });
const draw = async (elements, surface = roll) =>
  atTrueProportions(await drawTemplate(free(elements), {}, surface));
const inked = ({ dots }) => dots.reduce((sum, dot) => sum + dot, 0);

/** An element of this own size, turned about the middle of a label of 62 × 62 mm. */
function turnedBy(rotation, element, width, height) {
  const box = sizeAround({ width, height }, rotation);
  const place = at(31 - box.width / 2, 31 - box.height / 2, box.width, box.height);
  return { ...element, ...place, rotation, aspect: width / height };
}

/** Turned by libvips, as a person turns the label or the scanner. */
async function turnedBack(bitmap, degrees) {
  const { data, info } = await greyOf(bitmap)
    .rotate(-degrees, { background: "white" })
    .extractChannel(0)
    .raw()
    .toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, dots: data.map((light) => +(light < 128)) };
}

async function picture(shapes, ground = "white", side = 200) {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 100" width="${side}" height="${side / 2}">
    <rect width="200" height="100" fill="${ground}"/>${shapes}</svg>`;
  const png = await sharp(Buffer.from(svg)).png().toBuffer();
  return { type: "image", image: `data:image/png;base64,${png.toString("base64")}` };
}
const DISC = '<circle cx="50" cy="50" r="40"/>';

describe("an element at any angle", async () => {
  it.each([
    { type: "text", text: "Fresh", size_pt: 24, align: "right", vertical_align: "top" },
    { type: "box", thickness_mm: 1, radius_mm: 3 },
    await picture(DISC),
  ])("is the upright $type, turned clockwise", async (element) => {
    for (const [degrees, feedScale] of [
      [30, 1],
      [135, 2],
      [-72, 1],
    ]) {
      const surface = surfaceOf("QL-820NWB", "62", feedScale);
      const upright = await draw([turnedBy(0, element, 36, 18)], surface);
      const back = await turnedBack(await draw([turnedBy(degrees, element, 36, 18)], surface), degrees);
      const fromMiddle = (bitmap) =>
        Object.entries(inkBounds(bitmap)).map(
          ([edge, dot]) => (dot - (/left|right/.test(edge) ? bitmap.width : bitmap.height) / 2) / feedScale,
        );
      const wanted = fromMiddle(upright);
      fromMiddle(back).forEach((dot, edge) => expect(Math.abs(dot - wanted[edge])).toBeLessThan(3));
      expect(Math.abs(inked(back) / inked(upright) - 1)).toBeLessThan(0.1);
    }
  });

  it("stays inside its box, and a line stays a line", async () => {
    const frame = inkBounds(await draw([{ type: "box", ...at(10, 10, 40, 20) }]));
    const kinds = [
      { type: "text", text: "Wide words here", size_pt: 90 },
      { type: "box" },
      await picture("", "black"),
    ];
    for (const rotation of [1, 45, 100, 269])
      for (const kind of [...kinds, { type: "line" }]) {
        const bitmap = await draw([{ ...kind, ...at(10, 10, 40, 20), rotation }]);
        const { left, right, top, bottom } = inkBounds(bitmap);
        expect(
          Math.min(left - frame.left, frame.right - right, top - frame.top, frame.bottom - bottom),
        ).toBeGreaterThanOrEqual(0);
        if (kind.type === "line") expect(inked(bitmap)).toBeLessThan(3000);
      }
  });

  it("has the most room that its box allows, unless it has an aspect", () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    fc.assert(
      fc.property(
        between(1, 99),
        between(1, 99),
        between(0.1, 359),
        between(0.05, 20),
        (width, height, degrees, aspect) => {
          const [best, other] = [undefined, aspect].map((one) => sizeInside({ width, height }, degrees, one));
          const around = sizeAround(best, degrees);
          expect(Math.max(around.width / width, around.height / height)).toBeCloseTo(1);
          expect(best.width * best.height).toBeGreaterThan(other.width * other.height * 0.9999);
        },
      ),
    );
  });

  it("is the same at -90 as at 270, and at 360 as at 0", async () => {
    const text = (rotation) => draw([{ type: "text", text: "Fj", ...at(5, 5, 30, 20), rotation }]);
    expect(sameBitmap(await text(-90), await text(270))).toBe(true);
    expect(sameBitmap(await text(360), await text(0))).toBe(true);
  });
});

describe("a code at any angle", () => {
  it.each([
    ["qr", "https://example.com/a/42", 1],
    ["datamatrix", "LH-0042", 1],
    ["aztec", "LH-0042", 1],
    ["pdf417", "LH-0042", 3],
    ["code128", "LH4", 3],
    ["ean8", "20123451", 3],
    ["itf", "12345678", 3],
  ])("in %s scans, or is refused in words", async (symbology, value, aspect) => {
    const outcomes = new Set();
    for (const [step, width] of [5, 8, 12, 16, 22, 30, 38, 46]
      .slice(aspect > 1 ? 3 : 0, aspect > 1 ? 8 : 5)
      .entries()) {
      const degrees = [7, 45, 118, 203, 331][step];
      const drawn = await draw([
        turnedBy(degrees, { type: "code", symbology, value }, width, width / aspect),
      ]).catch((error) => error);
      outcomes.add(drawn instanceof Error);
      if (drawn instanceof Error)
        expect(drawn.message).toMatch(/too fine to scan at this angle.*set it straight/);
      else expect(await scan(aspect > 1 ? await turnedBack(drawn, degrees) : drawn)).toEqual([value]);
    }
    expect(outcomes.size).toBe(2);
  });

  it("leaves the corners of its box to others, and keeps its quiet zone", async () => {
    const qr = turnedBy(45, { type: "code", symbology: "qr", value: "x" }, 28, 28);
    const mark = (x, y) => ({ type: "line", ...at(x, y, 3, 3) });
    const both = await draw([mark(12, 12), qr]);
    expect(inked(both)).toBe(inked(await draw([qr])) + inked(await draw([mark(12, 12)])));
    await expect(draw([mark(21, 21), qr])).rejects.toThrow(/would not scan/);
    expect(await scan(await draw([{ type: "box", filled: true, ...at(3, 3, 56, 56) }, qr]))).toEqual(["x"]);
  });
});

describe("a picture that is too light", () => {
  const found = async (image, more) =>
    (await layOutFree(free([{ ...image, ...at(5, 5, 40, 20), ...more }]), { data: {} }, roll)).tooLight;
  const bar = (fill) => `<rect x="110" y="30" width="70" height="40" fill="${fill}"/>`;

  it.each([
    ["a yellow part", DISC + bar("yellow"), "white"],
    ["a grey part on cream", DISC + bar("#aaa"), "#f4ecd8"],
    ["nothing but sky blue", bar("skyblue"), "white"],
  ])("is found with %s, with a threshold that prints it", async (_, shapes, ground) => {
    const image = await picture(shapes, ground);
    const [{ element, threshold }] = await found(image);
    expect(element).toBe(0);
    expect(await found(image, { threshold })).toEqual([]);
    const black = await picture(shapes.replace(/fill="[^"]+"/, ""));
    const dots = async (one) => inked(await draw([{ ...one, ...at(5, 5, 40, 20) }]));
    expect((await dots({ ...image, threshold })) / (await dots(black))).toBeCloseTo(1, 0.7);
    expect(await found(image, { dither: true })).toEqual([]);
    expect(await found(image, { rotation: 20 })).toHaveLength(1);
  });

  it("is blank if nothing of it prints, also dithered", async () => {
    for (const dither of [false, true])
      expect(await found(await picture(bar("white"), "none"), { dither })).toMatchObject([{ blank: true }]);
  });

  it("is not seen in soft edges, a tinted ground or white on black", async () => {
    expect(await found(await picture(DISC, "white", 24))).toEqual([]);
    expect(await found(await picture(DISC + bar("white"), "#ccd"))).toEqual([]);
    expect(await found(await picture(bar("white"), "black"))).toEqual([]);
  });
});
